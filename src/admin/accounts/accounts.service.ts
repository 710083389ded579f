import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { hashNewPassword } from '../../auth/passwords/password-hash';
import { SecondFactorService } from '../../auth/second-factor/second-factor.service';
import { RegistrationService } from '../../auth/sign-in/registration.service';
import { type Caller, ownSessionRequired, requireRecentSignIn } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { forbidden } from '../../platform/errors/faults';
import { requireAuthorityOver } from '../../users/authority';
import { fold } from '../../users/lookup-keys';
import { type Profile, ProfilesService } from '../../users/profiles.service';
import type { User } from '../../users/user.entity';
import { type UserView, UserViews } from '../../users/user.view';
import { addressChange, type UserFields, UsersService } from '../../users/users.service';
import type { AccountChanges, AccountDetails } from './account.dto';

const rolesAreForAdmins = forbidden({ en: 'Only admins can change roles.', zh: '只有管理员可以更改角色。' });
// Whoever sets a password can sign in with it, which is impersonation.
const passwordsAreForAdmins = forbidden({
  en: "Only admins can replace a member's password. Ask for a reset mail instead.",
  zh: '只有管理员可以更换会员的密码，请改用重置密码邮件。',
});
const guardedAddress = forbidden({
  en: 'This account has a second factor and no confirmed address, so only admins can set its address.',
  zh: '该账号已开启两步验证且没有已验证的邮箱，只有管理员可以设置其邮箱。',
});

/** What staff do to other people's accounts. */
@Injectable()
export class AccountsService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly profiles: ProfilesService,
    private readonly registration: RegistrationService,
    private readonly secondFactors: SecondFactorService,
    private readonly views: UserViews,
  ) {}

  async show(id: string): Promise<UserView> {
    return this.views.detailed(await this.users.get(id));
  }

  create(caller: Caller, { membership, ...details }: AccountDetails): Promise<UserView> {
    checkRoleChange(caller, 'member', details.role);
    return this.registration.register(caller, { ...details, ...membershipFields(membership) });
  }

  update(caller: Caller, id: string, changes: AccountChanges): Promise<UserView> {
    const { email, password, membership, profile, ...plain } = changes;
    return this.manage(caller, id, async (tx, user) => {
      checkSensitiveChanges(caller, user, changes);
      const fields = { ...plain, ...addressChange(user, email), ...membershipFields(membership) };
      const passwordHash =
        password === undefined ? undefined : await hashNewPassword(password, { ...user, ...fields });
      const changed = await this.users.update(tx, caller, user, { ...fields, passwordHash });
      if (profile) await this.profiles.merge(tx, caller, changed, profile);
      return this.views.detailed(changed);
    });
  }

  updateProfile(caller: Caller, id: string, patch: Profile): Promise<Profile> {
    return this.manage(caller, id, (tx, user) => this.profiles.merge(tx, caller, user, patch));
  }

  async removeAvatar(caller: Caller, id: string): Promise<void> {
    await this.manage(caller, id, (tx, user) => this.users.update(tx, caller, user, { avatarId: null }));
  }

  /** For a member who has lost their authenticator and their recovery codes. */
  clearSecondFactor(caller: Caller, id: string): Promise<void> {
    return this.manage(caller, id, (tx, user) => this.secondFactors.clear(tx, caller, user));
  }

  delete(caller: Caller, id: string): Promise<void> {
    return this.manage(caller, id, (tx, user) => {
      if (id === caller.userId) requireRecentSignIn(caller);
      return this.users.delete(tx, caller, user);
    });
  }

  /** Runs `work` on the locked account, if the caller may manage it. */
  manage<T>(caller: Caller, id: string, work: (tx: Transaction, user: User) => Promise<T>): Promise<T> {
    return this.database.transaction(async (tx) => {
      const user = await this.users.lock(tx, id);
      requireAuthorityOver(caller, user);
      return work(tx, user);
    });
  }
}

function checkRoleChange(caller: Caller, from: User['role'], to = from): void {
  if (to === from) return;
  if (caller.role !== 'admin') throw new Failure(rolesAreForAdmins);
  // An hour's impersonation must not be able to give itself a lasting admin account.
  if (caller.impersonatorId) throw new Failure(ownSessionRequired);
}

function checkSensitiveChanges(caller: Caller, user: User, { role, email, password }: AccountChanges): void {
  checkRoleChange(caller, user.role, role);
  if (password !== undefined && caller.role !== 'admin') throw new Failure(passwordsAreForAdmins);
  if (password === undefined && (email === undefined || fold(email) === user.emailKey)) return;
  // A reset through the new address would clear the second factor, which only admins may do.
  if (user.hasSecondFactor && !user.emailVerified && caller.role !== 'admin')
    throw new Failure(guardedAddress);
  // These routes must not be a way round the rules for one's own credentials.
  if (user.id === caller.userId) requireRecentSignIn(caller);
  else if (!caller.signedInAt) throw new Failure(ownSessionRequired);
}

function membershipFields(membership: AccountChanges['membership']): UserFields {
  if (membership === undefined) return {};
  return { membershipTier: membership?.tier ?? null, membershipExpiresAt: membership?.expiresAt ?? null };
}
