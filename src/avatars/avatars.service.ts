import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { LIMITS } from '../http/limits';
import type { Caller } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import { Failure } from '../platform/errors/failure';
import { invalid, missing, required } from '../platform/errors/faults';
import { Events } from '../platform/events/events';
import { newId } from '../platform/ids';
import type { Job } from '../platform/jobs/jobs';
import { FileRemovals } from '../platform/storage/file-removals';
import { Storage } from '../platform/storage/storage';
import { fromNow, HOUR } from '../platform/time';
import { AccountData, nothingMoves } from '../users/account-data';
import { UserSaved } from '../users/user-events';
import { UserViews } from '../users/user.view';
import { UsersService } from '../users/users.service';
import type { AvatarSource, AvatarView } from './avatar.dto';
import { ImageQueue } from './images/image-queue';
import { AVATAR_SIZES, avatarKeys } from './stored-files';
import { UploadsService } from './uploads/uploads.service';

const FILES = AVATAR_SIZES.map((size) => `${size}.webp`);

const noSource = {
  ...required,
  resource: 'Avatar',
  field: 'media',
  message: {
    en: 'Send an image as media, mediaData or uploadId.',
    zh: '请通过 media、mediaData 或 uploadId 提供图片。',
  },
};

const twoSources = invalid(
  'exclusion',
  {
    en: 'Send only one of media, mediaData and uploadId.',
    zh: 'media、mediaData 和 uploadId 只能提供其中一个。',
  },
  { resource: 'Avatar' },
);

@Injectable()
export class AvatarsService {
  private readonly queue = new ImageQueue();
  private readonly discard: Job<string>;

  constructor(
    private readonly database: DataSource,
    private readonly storage: Storage,
    private readonly uploads: UploadsService,
    private readonly users: UsersService,
    private readonly views: UserViews,
    removals: FileRemovals,
    events: Events,
    accountData: AccountData,
  ) {
    this.discard = removals.define('discard-avatar', async (id) =>
      (await users.usesAvatar(id)) ? [] : avatarKeys(id),
    );
    events.on(UserSaved, async (tx, change) => {
      if (change.changed('avatarId')) await this.release(tx, change.before?.avatarId);
    });
    accountData.register({
      tables: [],
      merge: nothingMoves,
      erase: (tx, { avatarId }) => this.release(tx, avatarId),
    });
  }

  async set(caller: Caller, source: AvatarSource): Promise<AvatarView> {
    const renditions = await this.render(caller, source);
    // Each image gets a new id, which is what lets its URL be cached for ever.
    const avatarId = newId();
    // Booked first, so that the files are removed if the server dies before the account points at them.
    await this.discard.enqueue(this.database.manager, avatarId, fromNow(HOUR));
    await Promise.all(avatarKeys(avatarId).map((key, index) => this.storage.put(key, renditions[index]!)));
    return this.database.transaction(async (tx) => {
      const user = await this.users.update(tx, caller, await this.users.lock(tx, caller.userId), {
        avatarId,
      });
      if (source.uploadId) await this.uploads.spend(tx, source.uploadId);
      return { avatar: this.views.avatarUrl(user) };
    });
  }

  async remove(caller: Caller): Promise<void> {
    await this.database.transaction(async (tx) =>
      this.users.update(tx, caller, await this.users.lock(tx, caller.userId), { avatarId: null }),
    );
  }

  /** The account is asked first, so that a removed avatar is gone at once, before its files are. */
  async read(avatarId: string, file: string): Promise<Buffer> {
    const key = avatarKeys(avatarId)[FILES.indexOf(file)];
    const bytes = key && (await this.users.usesAvatar(avatarId)) && (await this.storage.get(key));
    if (!bytes) throw new Failure(missing('Avatar'));
    return bytes;
  }

  async readAsJpeg(avatarId: string): Promise<Buffer> {
    const bytes = await this.read(avatarId, '512.webp');
    const { default: sharp } = await import('sharp');
    return this.queue.run(() => sharp(bytes).flatten({ background: 'white' }).jpeg().toBuffer());
  }

  private render({ userId }: Caller, source: AvatarSource): Promise<Buffer[]> {
    const [field, another] = (['media', 'mediaData', 'uploadId'] as const).filter((name) => source[name]);
    const given = field && source[field];
    if (!given) throw new Failure(noSource);
    if (another) throw new Failure({ ...twoSources, field: another });

    // A staged file waits in storage, but may take as long as the largest.
    const size = typeof given === 'string' ? LIMITS.inlineFileBytes : given.bytes.length;
    return this.queue.admit(size, async () => {
      // Loaded at the first image, as the library is large.
      const { renderAvatar } = await import('./images/render-avatar.js');
      const bytes = typeof given === 'string' ? await this.uploads.read(userId, given) : given.bytes;
      return renderAvatar(bytes, AVATAR_SIZES).catch((error: unknown) => {
        throw error instanceof Failure ? new Failure({ ...error.faults[0], field }) : error;
      });
    });
  }

  private async release(tx: Transaction, avatarId: string | null | undefined): Promise<void> {
    if (avatarId) await this.discard.enqueue(tx, avatarId);
  }
}
