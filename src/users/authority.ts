import type { Caller } from '../platform/access/actor';
import { Failure } from '../platform/errors/failure';
import { forbidden } from '../platform/errors/faults';
import type { User } from './user.entity';

export const adminsOnly = forbidden({
  en: 'Only admins can act on the account of staff or an admin.',
  zh: '只有管理员可以操作工作人员或管理员的账号。',
});

/** Staff manage members. Only admins manage staff and admins. */
export function hasAuthorityOver({ role }: Caller, subject: Pick<User, 'role'>): boolean {
  return role === 'admin' || subject.role === 'member';
}

export function requireAuthorityOver(caller: Caller, subject: User): void {
  if (!hasAuthorityOver(caller, subject)) throw new Failure(adminsOnly);
}
