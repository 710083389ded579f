import type { INestApplicationContext } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type NewAccount, RegistrationService } from '../auth/sign-in/registration.service';
import { OPERATOR } from '../platform/access/actor';
import { UsersService } from '../users/users.service';

export const SAMPLE_PASSWORD = 'Gower-Street-1826';

export const SAMPLE_MEMBERS: readonly (NewAccount & { username: string })[] = [
  { username: 'sample-admin', name: 'Sample', surname: 'Admin', role: 'admin' },
  { username: 'sample-staff', name: 'Sample', surname: 'Staff', role: 'staff' },
  { username: 'sample-member', name: 'Sample', surname: 'Member' },
  { username: 'sample-huiyuan', name: '会员', surname: '示例', locale: 'zh-CN', membershipTier: 'annual' },
];

/** Adds those that are missing, and leaves a developer's changes to the others alone. */
export async function addSampleMembers(app: INestApplicationContext): Promise<void> {
  const users = app.get(UsersService);
  for (const member of SAMPLE_MEMBERS) {
    const email = `${member.username}@example.org`;
    if (await users.findByLogin(member.username)) continue;
    const found = await users.findByLogin(email);
    // The server has made its first admin with this address, but with no names.
    if (found && !found.username) await users.update(app.get(DataSource).manager, OPERATOR, found, member);
    if (found) continue;
    await app
      .get(RegistrationService)
      .register(OPERATOR, { ...member, email, emailVerified: true, password: SAMPLE_PASSWORD });
  }
}
