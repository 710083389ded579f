import { createHash } from 'node:crypto';

export interface StandInPerson {
  readonly openid: string;
  readonly unionid?: string;
}

export type LoginResult = StandInPerson | { readonly errcode: number };

/**
 * What a code means in the sandbox, where nobody has issued it: `mei` is always the person Mei, `error.40029`
 * is that error, and a real `wx.login` code is the one developer at the keyboard.
 */
export function sandboxVisitor(code: string): LoginResult {
  const errcode = /^error\.(-?\d+)$/.exec(code)?.[1];
  if (errcode) return { errcode: Number(errcode) };
  return personNamed(/^[\w-]{32}$/.test(code) ? 'developer' : code);
}

/** Without an `appId`, as the mini-program knows them. */
export function personNamed(name: string, appId = ''): Required<StandInPerson> {
  const idOf = (seed: string): string => createHash('sha256').update(seed).digest('base64url').slice(0, 27);
  return { openid: `o${idOf(appId + name)}`, unionid: `u${idOf(name)}` };
}
