import { ApiError } from '../api/api-error';
import { api, dataOf, withFile } from '../api/client';
import type { Schemas } from '../api/types';
import { locale } from '../language';

export type ImportOptions = Omit<Schemas['ImportRequest'], 'file' | 'uploadId'>;

/** Past this, the API wants a file staged first. */
const INLINE_BYTES = 10_000_000;

export async function sendList(file: File, options: ImportOptions): Promise<Schemas['ImportReport']> {
  if (file.size <= INLINE_BYTES) {
    return dataOf(api.POST('/account-imports', { body: options, bodySerializer: withFile('file', file) }));
  }
  const { id, url } = await dataOf(api.POST('/uploads'));
  const staged = await fetch(url, { method: 'PUT', body: file, headers: { 'accept-language': locale() } });
  if (!staged.ok) throw await ApiError.from(staged);
  return dataOf(api.POST('/account-imports', { body: { ...options, uploadId: id } }));
}
