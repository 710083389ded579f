import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Settings } from '../config/settings';
import { newId } from '../ids';
import { openPayload, removeJobs, storedJobs } from '../jobs/stored-jobs';
import { Keyring } from '../secrets/keyring';
import { type Mail, outboxFolder } from './mail-transport';

export const SEND_MAIL = 'send-mail';

/** It sorts by time, and ends with its account's id, by which it can be found again. */
export function newMailId(userId = ''): string {
  return `${timeIn(new Date())}-${newId()}${userId}`;
}

function timeIn(date: Date): string {
  return date.toISOString().replace(/[-:.]/g, '');
}

interface Kept extends Pick<Mail, 'id' | 'to' | 'subject'> {
  remove(): Promise<unknown>;
}

/** Mail that the server still holds: in the queue, and in the outbox if it has no SMTP_URL. */
@Injectable()
export class KeptMail {
  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly keyring: Keyring,
  ) {}

  /** Without its text, whose links are secrets. */
  async list(userIds: readonly string[]): Promise<Pick<Mail, 'to' | 'subject'>[]> {
    const kept = await this.find((id) => userIds.some((userId) => id.endsWith(userId)));
    return kept.map(({ to, subject }) => ({ to, subject }));
  }

  /** Mail that names no account goes by its address, unless it is for someone who took that address after `until`. */
  async erase(userIds: readonly string[], addresses: readonly string[], until: Date): Promise<void> {
    const isTheirs = (id: string): boolean => userIds.some((userId) => id.endsWith(userId));
    const isUnnamed = (id: string): boolean => id.length === newMailId().length && id < timeIn(until);
    for (const mail of await this.find((id) => isTheirs(id) || isUnnamed(id)))
      if (isTheirs(mail.id) || addresses.includes(mail.to.toLowerCase())) await mail.remove();
  }

  private async find(isWanted: (id: string) => boolean): Promise<Kept[]> {
    const { manager } = this.database;
    const kept: Kept[] = [];
    for (const job of await storedJobs(manager, 'AND task_identifier = $1', [SEND_MAIL])) {
      const mail = openPayload<Mail>(this.keyring, job.payload);
      if (isWanted(mail.id)) kept.push({ ...mail, remove: () => removeJobs(manager, [job.id]) });
    }
    const folder = outboxFolder(this.settings);
    for (const name of await readdir(folder).catch(() => [])) {
      const id = name.replace(/\.eml$/, '');
      const bytes = id !== name && isWanted(id) && (await readFile(join(folder, name)).catch(() => null));
      if (!bytes) continue;
      const { to, subject = '' } = await (await import('postal-mime')).default.parse(bytes);
      kept.push({
        id,
        to: to?.[0]?.address ?? '',
        subject,
        remove: () => rm(join(folder, name), { force: true }),
      });
    }
    return kept;
  }
}
