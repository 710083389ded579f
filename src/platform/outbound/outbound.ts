import { lookup } from 'node:dns';
import { request as plainRequest } from 'node:http';
import { request as secureRequest } from 'node:https';
import type { LookupFunction } from 'node:net';
import { Injectable } from '@nestjs/common';
import { isLoopback } from '../config/parsers';
import { Settings } from '../config/settings';
import { Failure } from '../errors/failure';
import { invalid } from '../errors/faults';
import { RELEASE } from '../release';
import { DAY, SECOND } from '../time';
import { isPublicAddress, mayBePublicHost } from './addresses';

export const OUTBOUND_TIMEOUT = 15 * SECOND;

const INTERNAL = 'The address is private or loopback, and not in OUTBOUND_ALLOWED_ORIGINS';

export const unreachableUrl = invalid('url', {
  en: 'Use a public https URL with no password or "#", or have its origin added to OUTBOUND_ALLOWED_ORIGINS.',
  zh: '请使用不含密码和“#”的公网 https 地址，或先将其来源加入 OUTBOUND_ALLOWED_ORIGINS。',
});

export interface Answer {
  readonly status: number;
  /** In milliseconds. */
  readonly retryAfter?: number;
}

export function isDelivered({ status }: Answer): boolean {
  return status >= 200 && status < 300;
}

/** Judges the very addresses that will be connected to, so that a name cannot change in between. */
const publicLookup: LookupFunction = (hostname, options, done) =>
  lookup(hostname, options, (error, found, family) => {
    const addresses = error ? [] : typeof found === 'string' ? [found] : found.map(({ address }) => address);
    done(error ?? (addresses.every(isPublicAddress) ? null : new Error(INTERNAL)), found, family);
  });

/** Calls to addresses that partners choose, which must not become a way into the server's own network. */
@Injectable()
export class Outbound {
  constructor(private readonly settings: Settings) {}

  /** For a URL that is about to be stored. */
  check(text: string, resource: string, field: string): void {
    const url = /^https?:\/\/[^\s#]+$/i.test(text) ? URL.parse(text) : null;
    const isUsable =
      url &&
      !url.username &&
      !url.password &&
      (this.isExempt(url) || (url.protocol === 'https:' && mayBePublicHost(url.hostname)));
    if (!isUsable) throw new Failure({ ...unreachableUrl, resource, field });
  }

  /** Follows no redirect, and reads no body. */
  post(target: string, headers: Record<string, string>, body: string): Promise<Answer> {
    const url = new URL(target);
    const isExempt = this.isExempt(url);
    if (!isExempt && !mayBePublicHost(url.hostname)) return Promise.reject(new Error(INTERNAL));
    const options = {
      method: 'POST',
      headers: { 'user-agent': `uclcssa-api/${RELEASE.version}`, ...headers },
      agent: false,
      lookup: isExempt ? undefined : publicLookup,
    };
    return new Promise((resolve, reject) => {
      const request = (url.protocol === 'https:' ? secureRequest : plainRequest)(url, options, (reply) => {
        resolve({ status: reply.statusCode ?? 0, retryAfter: waitAskedFor(reply.headers['retry-after']) });
        reply.destroy();
      });
      const timer = setTimeout(
        () => request.destroy(new Error('No answer in 15 seconds')),
        OUTBOUND_TIMEOUT,
      ).unref();
      request
        .on('socket', (socket) => socket.unref())
        .on('error', reject)
        .on('close', () => clearTimeout(timer))
        .end(body);
    });
  }

  private isExempt({ origin, hostname }: URL): boolean {
    return (
      this.settings.outboundAllowedOrigins.includes(origin) || (this.settings.sandbox && isLoopback(hostname))
    );
  }
}

function waitAskedFor(header = ''): number | undefined {
  const wait = /^\d+$/.test(header) ? Number(header) * SECOND : Date.parse(header) - Date.now();
  return wait > 0 ? Math.min(wait, DAY) : undefined;
}
