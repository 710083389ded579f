import writeExcelFile from 'write-excel-file/node';
import { fileForm } from './images';

/** Sends a list as a browser does. Text goes as UTF-8. */
export function sendList(client, file: string | Uint8Array, options = {}) {
  const form = fileForm(Buffer.from(file), 'members', 'application/octet-stream', 'file');
  for (const [name, value] of Object.entries(options))
    form.append(name, typeof value === 'object' ? JSON.stringify(value) : `${value}`);
  return client.post('/account-imports', form);
}

export const preview = (client, file, options = {}) => sendList(client, file, { dryRun: true, ...options });

export const accountAt = async (staff, email) =>
  (await staff.get(`/accounts?email=${encodeURIComponent(email)}`)).data[0];

/** A workbook from a library that shares no code with the product's reader or writer. */
export function workbook(sheets: Record<string, any[][]>): Promise<Buffer> {
  return writeExcelFile(
    Object.entries(sheets).map(([sheet, data]) => ({ sheet, data, dateFormat: 'dd/mm/yyyy' })),
  ).toBuffer();
}
