import { invalid } from '../../platform/errors/faults';
import { LIMITS } from '../limits';
import { fileTooLarge } from '../request/request-faults';
import { defineField, type FieldOptions, Satisfies, wrongType } from './field';
import { InlineFile, isRecord } from './submission';

/** A multipart part, a base64 string or `{type, name, body}`. It reaches the handler as an InlineFile. */
export function FileField(options: FieldOptions & { format?: 'binary' | 'byte' } = {}): PropertyDecorator {
  const notAFile = invalid('format', {
    en: 'Send a file as a multipart part, as base64, or as {"body": base64}.',
    zh: '请以 multipart、base64 或 {"body": base64} 的形式发送文件。',
  });
  return defineField(options, {
    schema: { type: String, format: options.format ?? 'binary' },
    clean: (value) => {
      const body = isRecord(value) ? value.body : value;
      return typeof body === 'string' ? (decodeBase64(body) ?? value) : value;
    },
    validators: [
      Satisfies((value) => typeof value === 'string' || typeof value === 'object', wrongType('string')),
      Satisfies((value) => value instanceof InlineFile, notAFile),
      Satisfies((file: InlineFile) => file.bytes.length <= LIMITS.inlineFileBytes, fileTooLarge),
    ],
  });
}

function decodeBase64(text: string): InlineFile | undefined {
  // A "+" that a form did not escape arrives as a space. Only in text with no line breaks can it be told from indentation.
  const bare = text.replace(/^\s*data:[^,]{0,200};base64,/i, '');
  const base64 = /[\n+]/.test(bare) ? bare : bare.replaceAll(' ', '+');
  return /[^\w+/=\s-]/.test(base64) ? undefined : new InlineFile(Buffer.from(base64, 'base64'));
}
