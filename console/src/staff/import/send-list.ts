import { ApiError } from '../../api/api-error';
import { api, bodyOf, dataOf, withFile } from '../../api/client';
import type { Schemas } from '../../api/types';
import { locale } from '../../language';

export type ImportOptions = Omit<Schemas['ImportRequest'], 'file' | 'uploadId'>;
export type Report = Schemas['ImportReport'];

/** A report, or why there is none. The columns show either way. */
export type Preview = Schemas['ImportColumns'] & {
  readonly report?: Report;
  readonly refusal?: ApiError;
};

/** Past this, the API wants a file staged first. */
const INLINE_BYTES = 10_000_000;

async function requestFor(
  file: File,
  options: ImportOptions,
): Promise<{ body: Schemas['ImportRequest']; bodySerializer?: ReturnType<typeof withFile> }> {
  if (file.size <= INLINE_BYTES) return { body: options, bodySerializer: withFile('file', file) };
  const { id, url } = await dataOf(api.POST('/uploads'));
  const staged = await fetch(url, { method: 'PUT', body: file, headers: { 'accept-language': locale() } });
  if (!staged.ok) throw await ApiError.from(staged);
  return { body: { ...options, uploadId: id } };
}

export async function sendList(file: File, options: ImportOptions): Promise<Report> {
  return dataOf(api.POST('/account-imports', await requestFor(file, options)));
}

export async function previewList(file: File, options: ImportOptions): Promise<Preview> {
  try {
    const report = await sendList(file, { ...options, dryRun: true });
    return { columns: report.columns, questions: [], report };
  } catch (refusal) {
    if (!(refusal instanceof ApiError && refusal.status === 422)) throw refusal;
    return {
      ...(await dataOf(api.POST('/account-imports/columns', await requestFor(file, options)))),
      refusal,
    };
  }
}

/** With their own cells, so that they can be corrected and loaded again. */
export async function rejectedRows(file: File, options: ImportOptions): Promise<Blob> {
  const request = await requestFor(file, { ...options, dryRun: true });
  return bodyOf(
    api.POST('/account-imports', { ...request, params: { query: { _format: 'csv' } }, parseAs: 'blob' }),
  );
}
