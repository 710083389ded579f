import type { Membership, Request, User } from 'uclcssa-sdk';
import { api } from './api';
import { say } from './language';
import { dateOf, DAY } from './london';

const WARNING = 30 * DAY;

export type Standing = 'none' | 'lapsed' | 'lapsing' | 'current';

/** Of a membership or a verification. */
export function standingOf(held: { expiresAt: string | null } | null): Standing {
  if (!held) return 'none';
  const left = held.expiresAt ? Date.parse(held.expiresAt) - Date.now() : Infinity;
  return left <= 0 ? 'lapsed' : left < WARNING ? 'lapsing' : 'current';
}

export function validityOf(held: Pick<Membership, 'expiresAt'>): string {
  if (!held.expiresAt) return say('Does not lapse', '长期有效');
  const date = dateOf(held.expiresAt);
  return standingOf(held) === 'lapsed'
    ? say(`Lapsed on ${date}`, `已于${date}到期`)
    : say(`Valid until ${date}`, `有效期至${date}`);
}

export const NO_NAME = say('No name given', '未填写姓名');

/** A Chinese name has its surname first, and no space. Not every phone knows `\p{Script=Han}`. */
export function fullName({ name, surname }: Pick<User, 'name' | 'surname'>): string {
  if (!name || !surname) return name ?? surname ?? NO_NAME;
  return /^[\u3400-\u9fff\u{20000}-\u{3ffff}]+$/u.test(surname + name)
    ? surname + name
    : `${name} ${surname}`;
}

/** It names the user, since staff would otherwise get everyone's. */
export async function latestRequest(
  user: User,
  type: 'upgrade' | 'uclverification',
): Promise<Request | null> {
  const { data } = await api.listRequests({ userId: user.id, type, sort: '-createdAt', per_page: 1 });
  return data[0] ?? null;
}
