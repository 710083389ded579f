import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { isRecord } from '../http/input/submission';
import { tooLarge } from '../http/request/request-faults';
import { type Actor, actsForAnother } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import { Failure } from '../platform/errors/failure';
import { Events } from '../platform/events/events';
import { noSuchUser } from './user-faults';
import { User } from './user.entity';

export type Profile = Record<string, unknown>;

const LARGEST_PROFILE = 16 * 1024;

export const profileTooLarge = tooLarge(
  LARGEST_PROFILE,
  { en: 'The profile would be over the limit of 16 KB.', zh: '个人资料将超过 16 KB 的上限。' },
  { resource: 'Profile' },
);

/** The free-form part of an account, whose keys are the client's own. */
@Injectable()
export class ProfilesService {
  constructor(
    private readonly database: DataSource,
    private readonly events: Events,
  ) {}

  readMany(ids: string[]): Promise<{ id: string; profile: Profile }[]> {
    return this.database.query('SELECT id, profile FROM users WHERE id = ANY($1)', [ids]);
  }

  async read(id: string, tx: Transaction = this.database.manager): Promise<Profile> {
    const [row] = await tx.query<{ profile: Profile }[]>('SELECT profile FROM users WHERE id = $1', [id]);
    if (!row) throw new Failure(noSuchUser);
    return row.profile;
  }

  /** Merges `patch` into a locked account's profile. */
  async merge(tx: Transaction, actor: Actor, user: User, patch: Profile): Promise<Profile> {
    const current = await this.read(user.id, tx);
    const merged = mergePatch(current, patch);
    const json = JSON.stringify(merged);
    if (Buffer.byteLength(json) > LARGEST_PROFILE) throw new Failure(profileTooLarge);
    if (json !== JSON.stringify(current)) {
      user.updatedAt = new Date();
      await tx.query('UPDATE users SET profile = $2, updated_at = $3 WHERE id = $1', [
        user.id,
        json,
        user.updatedAt,
      ]);
      if (actsForAnother(actor, user.id))
        await this.events.audit(tx, actor, 'account.updated', user.id, { fields: ['profile'] });
    }
    return merged;
  }
}

/** The reply to a patch. A caller that may not read gets back only what it sent. */
export function writtenProfile(merged: Profile, mayRead: boolean, patch: Profile): Profile {
  return mayRead ? merged : mergePatch({}, patch);
}

/** RFC 7396. Through a Map, so that a key such as `__proto__` is only data. */
export function mergePatch(target: unknown, patch: Profile): Profile {
  const merged = new Map(Object.entries(isRecord(target) ? target : {}));
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) merged.delete(key);
    else merged.set(key, isRecord(value) ? mergePatch(merged.get(key), value) : value);
  }
  return Object.fromEntries(merged);
}
