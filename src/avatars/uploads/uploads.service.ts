import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { DataSource, type FindOperator, MoreThan } from 'typeorm';
import type { Caller } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { conflict, invalid, missing } from '../../platform/errors/faults';
import { newId, newToken } from '../../platform/ids';
import type { Job } from '../../platform/jobs/jobs';
import { Sweeper } from '../../platform/jobs/sweeper';
import { Keyring } from '../../platform/secrets/keyring';
import { FileRemovals } from '../../platform/storage/file-removals';
import { Storage } from '../../platform/storage/storage';
import { fromNow, HOUR, MINUTE } from '../../platform/time';
import { AccountData, nothingMoves } from '../../users/account-data';
import { UsersService } from '../../users/users.service';
import { uploadKey } from '../stored-files';
import { spool } from './spool';
import type { UploadView } from './upload.dto';
import { Upload } from './upload.entity';

const LIFETIME = HOUR;
const MOST_OPEN = 10;

export const noSuchUpload = missing('Upload');

export const tooManyUploads = conflict('too-many-uploads', {
  en: `You have ${MOST_OPEN} uploads open. Use one, or wait for it to expire.`,
  zh: `你已有 ${MOST_OPEN} 个未使用的上传，请先使用或等待其过期。`,
});

const unusableUpload = invalid(
  'invalid',
  {
    en: 'This upload is unknown, used, expired or still without its bytes.',
    zh: '该上传不存在、已使用、已过期或尚未收到文件。',
  },
  { resource: 'Upload', field: 'uploadId' },
);

/** Files too large to send inline: asked for, sent to a URL of their own, and then used once. */
@Injectable()
export class UploadsService {
  private readonly discard: Job<string>;

  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly storage: Storage,
    private readonly keyring: Keyring,
    private readonly users: UsersService,
    removals: FileRemovals,
    sweeper: Sweeper,
    accountData: AccountData,
  ) {
    this.discard = removals.define('discard-upload', (id) => [uploadKey(id)]);
    sweeper.expire(Upload, 'expiresAt');
    accountData.register({
      tables: ['uploads'],
      merge: nothingMoves,
      export: async (tx, { id }) => ({
        uploads: await tx.find(Upload, { where: { userId: id }, select: { id: true, expiresAt: true } }),
      }),
      erase: async (tx, user) => {
        for (const { id } of await tx.findBy(Upload, { userId: user.id })) await this.discard.enqueue(tx, id);
      },
    });
  }

  begin({ userId }: Caller): Promise<UploadView> {
    const [id, token, expiresAt] = [newId(), newToken(), fromNow(LIFETIME)];
    return this.database.transaction(async (tx) => {
      await this.users.lock(tx, userId);
      if ((await tx.countBy(Upload, { userId, ...unexpired() })) >= MOST_OPEN)
        throw new Failure(tooManyUploads);
      await tx.insert(Upload, {
        id,
        userId,
        tokenDigest: this.keyring.digest('upload', token),
        received: false,
        expiresAt,
      });
      // Booked now, and for after the slowest last-moment PUT, so that no file can be left behind.
      await this.discard.enqueue(tx, id, fromNow(LIFETIME + 10 * MINUTE));
      return {
        id,
        url: `${this.settings.publicUrl}/uploads/${id}?token=${token}`,
        expiresAt: expiresAt.toISOString(),
      };
    });
  }

  /** Can be repeated until the upload is used, for a connection that dropped. */
  async receive(id: string, token: string, body: IncomingMessage): Promise<void> {
    const uploads = this.database.getRepository(Upload);
    if (!(await uploads.existsBy({ id, tokenDigest: this.keyring.digest('upload', token), ...unexpired() })))
      throw new Failure(noSuchUpload);
    await spool(body, (file) => this.storage.put(uploadKey(id), file));
    await uploads.update({ id }, { received: true });
  }

  async read(userId: string, id: string): Promise<Buffer> {
    const isReady = await this.database.manager.existsBy(Upload, {
      id,
      userId,
      received: true,
      ...unexpired(),
    });
    const bytes = isReady && (await this.storage.get(uploadKey(id)));
    if (!bytes) throw new Failure(unusableUpload);
    return bytes;
  }

  async spend(tx: Transaction, id: string): Promise<void> {
    if (!(await tx.delete(Upload, { id })).affected) throw new Failure(unusableUpload);
    await this.discard.enqueue(tx, id);
  }
}

function unexpired(): { expiresAt: FindOperator<Date> } {
  return { expiresAt: MoreThan(new Date()) };
}
