import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { MoreThan, Repository } from 'typeorm';
import { newToken } from '../../platform/ids';
import { Keyring } from '../../platform/secrets/keyring';
import { fromNow, HOUR, SECOND } from '../../platform/time';
import { claimKey } from '../idempotency/claim-key';
import { IdempotencyKey } from '../idempotency/idempotency-key.entity';
import type { PageWriter } from './page';

/** How long a second tap is taken for the first. */
const REPEAT_WITHIN = 30 * SECOND;
const SHOWN_FOR = HOUR;

const KEPT_HEADERS = [
  'location',
  'content-type',
  'content-security-policy',
  'cache-control',
  'referrer-policy',
  'retry-after',
];

export interface PageReply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string | string[] | number | undefined>>;
  readonly body: string;
}

export function keptHeaders(reply: {
  getHeader(name: string): PageReply['headers'][string];
}): PageReply['headers'] {
  return Object.fromEntries(KEPT_HEADERS.map((name) => [name, reply.getHeader(name)]));
}

/** Replies to browsers, kept for a while beside those of idempotent calls, for any copy of the server to give again. */
@Injectable()
export class PageMemory {
  constructor(
    @InjectRepository(IdempotencyKey) private readonly rows: Repository<IdempotencyKey>,
    private readonly keyring: Keyring,
  ) {}

  /** Runs `work`, unless it has just run under this key or is running: then its reply is given again. By default a refusal is not kept. */
  async once<T extends PageReply>(
    key: string,
    work: () => Promise<T>,
    isKept = (reply: T): boolean => reply.status < 400,
  ): Promise<T & { isRepeat?: true }> {
    const digest = this.digestOf(key);
    while (!(await this.claim(digest))) {
      const first = await this.recall<T>(key);
      if (first) return { ...first, isRepeat: true };
      await sleep(50);
    }
    let reply: T | undefined;
    try {
      return (reply = await work());
    } finally {
      if (reply && isKept(reply)) await this.keep(key, reply, REPEAT_WITHIN);
      else await this.rows.delete({ digest });
    }
  }

  /** Where this browser can fetch the answer to its form. Null for a redirect, and for a caller with no history to go back in. */
  async addressOf(
    { request, brand }: PageWriter,
    browser: string,
    { status, headers, body }: PageReply,
  ): Promise<string | null> {
    const isNavigation =
      request.headers['sec-fetch-dest'] === 'document' || 'upgrade-insecure-requests' in request.headers;
    if (status === 303 || !isNavigation) return null;
    const id = newToken();
    await this.keep(`${browser} ${id}`, { status, headers, body });
    return `${brand.homeUrl}shown/${id}`;
  }

  async keep(key: string, value: object, lifetime = SHOWN_FOR): Promise<void> {
    const reply = this.keyring.encrypt('idempotent reply', JSON.stringify(value));
    await this.rows.upsert(
      { digest: this.digestOf(key), fingerprint: '', reply, expiresAt: fromNow(lifetime) },
      ['digest'],
    );
  }

  async recall<T>(key: string): Promise<T | null> {
    const row = await this.rows.findOneBy({ digest: this.digestOf(key), expiresAt: MoreThan(new Date()) });
    return row?.reply ? (JSON.parse(this.keyring.decrypt('idempotent reply', row.reply)) as T) : null;
  }

  /** A page belongs to a browser and not to an account, so those of a deleted one are found by what they show. */
  async forgetShowing(words: readonly string[]): Promise<void> {
    for (const { digest, reply } of await this.rows.findBy({ fingerprint: '' })) {
      const page = reply && this.keyring.decrypt('idempotent reply', reply).toLowerCase();
      if (page && words.some((word) => page.includes(word.toLowerCase()))) await this.rows.delete({ digest });
    }
  }

  private claim(digest: string): Promise<boolean> {
    return claimKey(this.rows, { digest, fingerprint: '', expiresAt: fromNow(REPEAT_WITHIN), about: [] });
  }

  private digestOf(key: string): string {
    return this.keyring.digest('page reply', key);
  }
}
