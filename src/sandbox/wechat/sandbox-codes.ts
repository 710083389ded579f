import { createHash } from 'node:crypto';
import type { LoginResult } from './wechat-stand-in';

/**
 * What a code means in the sandbox, where nobody has issued it: `mei` is always the person Mei, `error.40029`
 * is that error, and a real `wx.login` code is the one developer at the keyboard.
 */
export function sandboxVisitor(code: string): LoginResult {
  const errcode = /^error\.(-?\d+)$/.exec(code)?.[1];
  if (errcode) return { errcode: Number(errcode) };
  const person = /^[\w-]{32}$/.test(code) ? 'developer' : code;
  const id = createHash('sha256').update(person).digest('base64url').slice(0, 27);
  return { openid: `o${id}`, unionid: `u${id}` };
}
