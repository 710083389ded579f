import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import type { Parser } from './setting-reader';

// No message repeats the value, which may be a secret.

export const text: Parser<string> = (value) => value;

export function matching(pattern: RegExp, expected: string): Parser<string> {
  return (value) => {
    if (!pattern.test(value)) throw new Error(`must be ${expected}`);
    return value;
  };
}

export const secret = matching(/^.{32,}$/, 'at least 32 characters long');

export const domain: Parser<string> = (value) =>
  matching(/^[a-z\d-]+(?:\.[a-z\d-]+)+$/, 'a list of domains such as ucl.ac.uk')(value.toLowerCase());

export const host: Parser<string> = (value) =>
  isIP(value) ? value : matching(/^[\w.-]+$/, 'an address or a host name, with no port')(value);

/** No shell expands the "~" of a path in .env. */
export const folder: Parser<string> = (value) => resolve(value.replace(/^~(?=\/|$)/, homedir));

/** With or without its "#", which starts a comment in some files. */
export const colour: Parser<string> = (value) => {
  const digits = matching(
    /^#?(?:[\da-f]{3}){1,2}$/i,
    'a colour such as #500778',
  )(value)
    .replace('#', '')
    .toLowerCase();
  return `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`;
};

export function integer(min: number, max: number): Parser<number> {
  return (value) => {
    const number = /^\d+$/.test(value) ? Number(value) : NaN;
    if (!(number >= min && number <= max)) throw new Error(`must be a whole number from ${min} to ${max}`);
    return number;
  };
}

export function oneOf<const T extends string>(choices: readonly T[]): Parser<T> {
  return (value) => {
    const choice = choices.find((candidate) => candidate === value.toLowerCase());
    if (!choice) throw new Error(`must be one of ${choices.join(', ')}`);
    return choice;
  };
}

export const flag: Parser<boolean> = (value) =>
  ['true', '1'].includes(oneOf(['true', 'false', '1', '0'])(value));

export function listOf<T>(parse: Parser<T>): Parser<T[]> {
  return (value) =>
    value
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(parse);
}

export function url(...schemes: string[]): Parser<string> {
  return (value) => {
    if (!URL.canParse(value) || !schemes.some((scheme) => value.toLowerCase().startsWith(`${scheme}://`))) {
      throw new Error(
        `must be a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(' or ')}`,
      );
    }
    return value;
  };
}

/** A web address that paths are appended to. */
export const baseUrl: Parser<string> = (value) => {
  const parsed = new URL(url('http', 'https')(value));
  if (parsed.search || parsed.hash || parsed.username)
    throw new Error('must have no query, fragment or user name');
  return parsed.origin + parsed.pathname.replace(/\/+$/, '');
};

export const origin: Parser<string> = (value) => {
  const base = baseUrl(value);
  if (base !== new URL(base).origin)
    throw new Error('must list origins such as https://example.org, with no path');
  return base;
};

export const proxies: Parser<number | string[]> = (value) =>
  /^\d+$/.test(value) ? Number(value) : listOf(proxyAddress)(value);

function proxyAddress(value: string): string {
  if (['loopback', 'linklocal', 'uniquelocal'].includes(value)) return value;
  const [, address = '', prefix = '1'] = /^([^/]+)(?:\/(\d+))?$/.exec(value) ?? [];
  const bits = { 4: 32, 6: 128 }[isIP(address)] ?? 0;
  if (Number(prefix) < 1 || Number(prefix) > bits) {
    throw new Error('must be a hop count, or a list of addresses and ranges such as 10.0.0.0/8');
  }
  return value;
}

export function isLoopback(hostname: string): boolean {
  return /^(?:localhost|127(?:\.\d+){3}|\[?::1\]?)$/.test(hostname);
}
