import type { Fault } from '../../platform/errors/failure';
import { conflict, missing, unavailable } from '../../platform/errors/faults';

export const noSuchRoute: Fault = {
  ...missing('Route'),
  in: 'path',
  message: { en: 'There is no such route. See /docs.', zh: '没有这个接口，请查看 /docs。' },
};

export const wrongMethod: Fault = {
  kind: 'wrong-method',
  code: 'method-not-allowed',
  message: { en: 'This route takes {allow}.', zh: '此接口只支持 {allow}。' },
};

export const malformedRequest: Fault = {
  kind: 'bad-request',
  code: 'malformed-request',
  message: {
    en: 'The request line or its headers are not valid HTTP.',
    zh: '请求行或请求头不符合 HTTP 规范。',
  },
};

export const lostRace = conflict('changed-meanwhile', {
  en: 'Another request changed the record at the same moment. Try again.',
  zh: '该记录刚被另一个请求修改，请重试。',
});

export const databaseDown = unavailable({
  en: 'The database is unavailable. Try again shortly.',
  zh: '数据库暂时不可用，请稍后再试。',
});

export const diskFull = unavailable({
  en: "The database's disk is full, so nothing was saved. Tell the committee.",
  zh: '数据库磁盘已满，本次更改未保存，请联系工作人员。',
});

export const tooSlow: Fault = {
  kind: 'timeout',
  code: 'timeout',
  message: {
    en: 'The request was too slow. Send its headers within 20 seconds, a body within 30 and a file within 300.',
    zh: '请求发送超时：请求头须在 20 秒内、请求体须在 30 秒内、文件须在 300 秒内发送完毕。',
  },
};

export const internalError: Fault = {
  kind: 'internal',
  code: 'internal-error',
  message: {
    en: 'Something went wrong on the server. Quote the request id when you report it.',
    zh: '服务器出错了。反馈问题时请附上请求编号。',
  },
};
