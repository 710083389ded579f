import { existsSync, statfsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Settings } from '../../platform/config/settings';
import { certificateFix } from '../../platform/errors/certificate-fix';
import { rootMessage } from '../../platform/errors/operator-error';
import { newId } from '../../platform/ids';
import { DiskStorage } from '../../platform/storage/disk-storage';
import { S3Storage } from '../../platform/storage/s3-storage';
import type { Storage } from '../../platform/storage/storage';
import { fail, type Finding, ok, warn } from './finding';

const GB = 1024 ** 3;

const BUCKET_FIXES: readonly [RegExp, string][] = [
  [
    /PathStyleDomainForbidden|SecondLevelDomainForbidden|VirtualHostDomainRequired/,
    'This service wants the bucket in the host name. Set S3_ENDPOINT to https://BUCKET.HOST.',
  ],
  [
    /redirect|AuthorizationHeaderMalformed|InvalidRegion|IllegalLocationConstraint/i,
    "Set S3_REGION, and S3_ENDPOINT if you use it, to the bucket's own region.",
  ],
  [/InvalidAccessKeyId/, 'Copy S3_ACCESS_KEY_ID again, and check that the key is still active.'],
  [/SignatureDoesNotMatch/, 'Copy S3_SECRET_ACCESS_KEY again, and check S3_REGION.'],
  [/RequestTimeTooSkewed/, "Set this machine's clock right."],
  [
    /NoSuchBucket/,
    "Create the bucket, or correct S3_BUCKET. At Tencent COS, the name ends in the account's APPID.",
  ],
];

export async function checkStorage({ bucket, dataDir }: Settings): Promise<Finding> {
  try {
    if (bucket) await roundTrip(new S3Storage(bucket));
    return bucket
      ? ok(`A file was written to ${bucket.url}, read and removed.`)
      : await checkDisk(join(dataDir, 'files'));
  } catch (error) {
    return fail(
      `A file cannot be stored: ${rootMessage(error)}`,
      bucket
        ? bucketFix(error)
        : `Give the user who runs the server ${dataDir}, and check that its disk has room.`,
    );
  }
}

function bucketFix(error: unknown): string {
  return (
    BUCKET_FIXES.find(([cause]) => cause.test(rootMessage(error)))?.[1] ??
    certificateFix(error) ??
    'Check the S3_ settings, that the bucket exists, and that the key may put, get, delete and list in it.'
  );
}

/** It creates no folder, which the server could not use if root had made it. */
export async function checkDisk(folder: string): Promise<Finding> {
  while (!existsSync(folder)) folder = dirname(folder);
  await roundTrip(new DiskStorage(folder));
  const { bavail, bsize } = statfsSync(folder);
  const found = `${folder} is writable, with ${((bavail * bsize) / GB).toFixed(1)} GB free.`;
  return bavail * bsize < GB ? warn(found, 'Free some space: a full disk stops every write.') : ok(found);
}

export async function roundTrip(storage: Storage): Promise<void> {
  const key = `doctor-${newId()}`;
  await storage.put(key, Buffer.from(key));
  const read = await storage.get(key).finally(() => storage.delete(key));
  if (read?.toString() !== key) throw new Error('it did not read back the same.');
  // Without the right to list, S3 answers 403 for a key that is not there.
  if (await storage.get(key)) throw new Error('it is still there after its removal.');
}
