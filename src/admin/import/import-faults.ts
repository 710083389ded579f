import { tooLarge } from '../../http/request/request-faults';
import { Failure } from '../../platform/errors/failure';
import { invalid } from '../../platform/errors/faults';
import type { Params, Text } from '../../platform/translations/text';

export const MOST_ROWS = 200_000;

export const tooManyRows = tooLarge(
  MOST_ROWS,
  { en: 'The file has more than the limit of 200,000 rows.', zh: '文件超过 200,000 行的上限。' },
  { resource: 'Import', field: 'file' },
);

/** The whole file is refused, and nothing has changed. `field` is what can put it right. */
export function unreadable(message: Text, params?: Params, field = 'file'): Failure {
  return new Failure(invalid('format', message, { resource: 'Import', field, params }));
}

export function noHeader(): Failure {
  return unreadable({
    en: 'No header row names an address column. In the first 50 rows, put a header such as "email" or "邮箱" above the addresses.',
    zh: '找不到邮箱列的表头。请在前 50 行内，在邮箱上方加上“邮箱”或“email”这样的表头。',
  });
}
