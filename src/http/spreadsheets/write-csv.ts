import { stringify } from 'csv-stringify/sync';
import { guardCell } from './formula-guard';

export type Batches = AsyncIterable<(string | null)[][]>;

export async function* writeCsv(batches: Batches): AsyncGenerator<Buffer> {
  // Without the mark, Excel reads the file in the system's code page and garbles Chinese.
  yield Buffer.from('\ufeff');
  for await (const rows of batches) {
    // Where Excel splits on semicolons, an unquoted one could begin a cell of the writer's choosing.
    yield Buffer.from(
      stringify(rows, {
        record_delimiter: 'windows',
        quoted_match: /[\r\n;\t]/,
        cast: { string: guardCell },
      }),
    );
  }
}
