import { join } from 'node:path';
import type { Settings } from '../config/settings';
import { DiskStorage } from './disk-storage';
import { S3Storage } from './s3-storage';
import type { Storage } from './storage';

export function openStorage({ bucket, dataDir }: Settings): Storage {
  return bucket ? new S3Storage(bucket) : new DiskStorage(join(dataDir, 'files'));
}
