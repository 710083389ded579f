import { unavailable } from '../errors/faults';

export const storageDown = unavailable({
  en: 'File storage is unavailable or full. Try again later.',
  zh: '文件存储暂时不可用或已满，请稍后再试。',
});

/** Files by key, on local disk or in S3. Keys are ours, never a client's. */
export abstract class Storage {
  /** Whole or not at all. */
  abstract put(key: string, content: Buffer | Blob): Promise<void>;

  abstract get(key: string): Promise<Buffer | null>;

  /** For a file that is too large to hold in memory. */
  abstract open(key: string): Promise<AsyncIterable<Uint8Array>>;

  /** A key that is not there is no error. */
  abstract delete(key: string): Promise<void>;
}
