import { setTimeout as sleep } from 'node:timers/promises';
import { AwsClient } from 'aws4fetch';
import type { Bucket } from '../config/service-settings';
import { Failure } from '../errors/failure';
import { MINUTE } from '../time';
import { Storage, storageDown } from './storage';

/** In milliseconds, before each further try. Every call of ours is safe to repeat. */
const WAITS = [100, 400, 1000];

/** `code` is S3's name for it, such as NoSuchBucket. */
class S3Refusal extends Error {
  constructor(
    method: string,
    private readonly status: number,
    private readonly code = '',
  ) {
    super(`S3 answered ${method} with ${status} ${code}`);
  }

  get mayPass(): boolean {
    return (
      this.status >= 500 ||
      [408, 429].includes(this.status) ||
      ['RequestTimeout', 'OperationAborted'].includes(this.code)
    );
  }
}

export class S3Storage extends Storage {
  private readonly signer: AwsClient;

  constructor(
    private readonly bucket: Bucket,
    private readonly patience = MINUTE,
  ) {
    super();
    const { accessKeyId, secretAccessKey, region } = bucket;
    this.signer = new AwsClient({ accessKeyId, secretAccessKey, region, service: 's3' });
  }

  async put(key: string, content: Buffer | Blob): Promise<void> {
    await this.call('PUT', key, bytesOf, content);
  }

  get(key: string): Promise<Buffer | null> {
    return this.call('GET', key, bytesOf);
  }

  async open(key: string): Promise<AsyncIterable<Uint8Array>> {
    const stream = await this.call('GET', key, (response) => Promise.resolve(response.body));
    if (!stream) throw new Failure(storageDown).because(new Error(`S3 has no ${key}`));
    return stream;
  }

  async delete(key: string): Promise<void> {
    await this.call('DELETE', key, bytesOf);
  }

  /** Tries again after a broken connection or a passing refusal, all within its patience. */
  private async call<T>(
    method: string,
    key: string,
    read: (response: Response) => Promise<T>,
    body?: Buffer | Blob,
  ): Promise<T | null> {
    const signal = AbortSignal.timeout(this.patience);
    for (let tries = 0; ; tries++) {
      try {
        const response = await this.callOnce(method, key, signal, body);
        return response && (await read(response));
      } catch (error) {
        const wait = WAITS[tries];
        if (!wait || signal.aborted || (error instanceof S3Refusal && !error.mayPass))
          throw new Failure(storageDown).because(error);
        await sleep(wait * (0.5 + Math.random() / 2));
      }
    }
  }

  /** Null if there is no such key. */
  private async callOnce(
    method: string,
    key: string,
    signal: AbortSignal,
    body?: Buffer | Blob,
  ): Promise<Response | null> {
    const { url, headers } = await this.signer.sign(`${this.bucket.url}/${key}`, { method });
    const response = await fetch(url, { method, headers, body, redirect: 'manual', signal });
    if (response.ok) return response;
    const code = /<Code>(\w+)/.exec(await response.text())?.[1];
    if (code === 'NoSuchKey') return null;
    throw new S3Refusal(method, response.status, code);
  }
}

async function bytesOf(response: Response): Promise<Buffer> {
  return Buffer.from(await response.arrayBuffer());
}
