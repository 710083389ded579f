import type { Fault } from '../../platform/errors/failure';
import type { Text } from '../../platform/translations/text';
import { LIMITS } from '../limits';

export function badHeader(field: string, message: Text, details: Partial<Fault> = {}): Fault {
  return { kind: 'bad-request', code: 'invalid', in: 'header', rule: 'format', field, message, ...details };
}

export function badParameter(field: string, message: Text, details: Partial<Fault> = {}): Fault {
  return {
    kind: 'bad-query',
    code: 'invalid',
    number: 10003,
    in: 'query',
    rule: 'invalid',
    field,
    message,
    ...details,
  };
}

export const noUserAgent = badHeader(
  'User-Agent',
  { en: 'Send a User-Agent header.', zh: '请提供 User-Agent 请求头。' },
  { code: 'missing-field', rule: 'required', number: 10011 },
);

export const badApplicationId = badHeader(
  'Application-Id',
  { en: 'Application-Id must be a UUID.', zh: 'Application-Id 必须是 UUID。' },
  { number: 10012 },
);

export const badOverride = badHeader('X-HTTP-Method-Override', {
  en: 'POST can act only as PUT, PATCH or DELETE.',
  zh: 'POST 只能改写为 PUT、PATCH 或 DELETE。',
});

export const unacceptableFormat: Fault = {
  kind: 'unacceptable',
  code: 'not-acceptable',
  in: 'header',
  field: 'Accept',
  message: { en: 'Replies are JSON or XML.', zh: '响应格式只支持 JSON 或 XML。' },
};

export const unknownVersion: Fault = {
  kind: 'unacceptable',
  code: 'unknown-version',
  message: { en: 'This server speaks version 1 of the API only.', zh: '此服务器只支持 API 第 1 版。' },
};

export const unstorableText: Text = {
  en: 'Text must be valid Unicode, with no NUL character.',
  zh: '文本必须是有效的 Unicode，且不能包含空字符。',
};

export const malformedJson: Fault = {
  kind: 'bad-json',
  code: 'malformed-body',
  in: 'body',
  rule: 'json',
  message: { en: 'The body is not valid UTF-8 JSON.', zh: '请求体不是有效的 UTF-8 JSON。' },
};

export const malformedBody: Fault = {
  kind: 'bad-request',
  code: 'malformed-body',
  in: 'body',
  message: {
    en: 'The body is cut off or does not match its Content-Type.',
    zh: '请求体不完整，或与 Content-Type 不符。',
  },
};

export const unsupportedType: Fault = {
  kind: 'unsupported-type',
  code: 'unsupported-media-type',
  number: 10010,
  in: 'header',
  field: 'Content-Type',
  message: {
    en: 'Send uncompressed UTF-8 as application/json, application/x-www-form-urlencoded or multipart/form-data.',
    zh: '请以 application/json、application/x-www-form-urlencoded 或 multipart/form-data 发送未压缩的 UTF-8 内容。',
  },
};

export function tooLarge(max: number, message: Text, details: Partial<Fault> = {}): Fault {
  return {
    kind: 'too-large',
    code: 'too-large',
    in: 'body',
    rule: 'length',
    params: { max },
    message,
    ...details,
  };
}

export const bodyTooLarge = tooLarge(LIMITS.bodyBytes, {
  en: 'The body is over the limit of 100 KB.',
  zh: '请求体超过 100 KB 的上限。',
});

export const bodyTooDeep = tooLarge(LIMITS.bodyDepth, {
  en: 'The body is nested deeper than the limit of {max} levels.',
  zh: '请求体的嵌套超过 {max} 层的上限。',
});

export const tooManyFields = tooLarge(LIMITS.formFields, {
  en: 'The form has more than the limit of {max} fields.',
  zh: '表单字段超过 {max} 个的上限。',
});

export const fileTooLarge = tooLarge(
  LIMITS.inlineFileBytes,
  { en: 'The file is over the limit of 10 MB for an inline file.', zh: '文件超过随请求上传 10 MB 的上限。' },
  { number: 2001 },
);
