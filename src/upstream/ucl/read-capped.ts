import { SourceProblem } from './source-problem';

/** Counts what arrives after decompression, whatever the headers promised. */
export async function readCapped(response: Response, limit: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > limit) throw new SourceProblem('too-large');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
