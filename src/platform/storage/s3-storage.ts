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

  constructor(private readonly bucket: Bucket) {
    super();
    const { accessKeyId, secretAccessKey, region } = bucket;
    this.signer = new AwsClient({ accessKeyId, secretAccessKey, region, service: 's3' });
  }

  async put(key: string, content: Buffer | Blob): Promise<void> {
    await this.call('PUT', key, content);
  }

  get(key: string): Promise<Buffer | null> {
    return this.call('GET', key);
  }

  async delete(key: string): Promise<void> {
    await this.call('DELETE', key);
  }

  /** Tries again after a broken connection or a passing refusal, all within a minute. */
  private async call(method: string, key: string, body?: Buffer | Blob): Promise<Buffer | null> {
    const signal = AbortSignal.timeout(MINUTE);
    for (let tries = 0; ; tries++) {
      try {
        return await this.callOnce(method, key, signal, body);
      } catch (error) {
        const wait = WAITS[tries];
        if (!wait || signal.aborted || (error instanceof S3Refusal && !error.mayPass))
          throw new Failure(storageDown).because(error);
        await sleep(wait * (0.5 + Math.random() / 2));
      }
    }
  }

  /** The reply's body, or null if there is no such key. */
  private async callOnce(
    method: string,
    key: string,
    signal: AbortSignal,
    body?: Buffer | Blob,
  ): Promise<Buffer | null> {
    const { url, headers } = await this.signer.sign(`${this.bucket.url}/${key}`, { method });
    const response = await fetch(url, { method, headers, body, redirect: 'manual', signal });
    const bytes = Buffer.from(await response.arrayBuffer());
    if (response.ok) return bytes;
    const code = /<Code>(\w+)/.exec(bytes.toString())?.[1];
    if (code === 'NoSuchKey') return null;
    throw new S3Refusal(method, response.status, code);
  }
}
