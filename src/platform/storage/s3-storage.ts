import { AwsClient } from 'aws4fetch';
import type { Bucket } from '../config/settings';
import { Failure } from '../errors/failure';
import { MINUTE } from '../time';
import { Storage, storageDown } from './storage';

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

  /** The reply's body, or null if there is no such key. */
  private async call(method: string, key: string, body?: Buffer | Blob): Promise<Buffer | null> {
    try {
      const { url, headers } = await this.signer.sign(`${this.bucket.url}/${key}`, { method });
      const response = await fetch(url, {
        method,
        headers,
        body,
        redirect: 'error',
        signal: AbortSignal.timeout(MINUTE),
      });
      const bytes = Buffer.from(await response.arrayBuffer());
      if (response.ok) return bytes;
      const code = /<Code>(\w+)/.exec(bytes.toString())?.[1];
      if (code === 'NoSuchKey') return null;
      throw new Error(`S3 answered ${method} with ${response.status} ${code ?? ''}`);
    } catch (error) {
      throw new Failure(storageDown).because(error);
    }
  }
}
