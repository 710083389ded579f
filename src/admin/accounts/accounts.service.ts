import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { hashNewPassword } from '../../auth/passwords/password-hash';
import { SecondFactorService } from '../../auth/second-factor/second-factor.service';
import { RegistrationService } from '../../auth/sign-in/registration.service';
import { Memberships } from '../../memberships/memberships';
import { type Caller, can } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { forbidden } from '../../platform/errors/faults';
import { requireAuthorityOver } from '../../users/authority';
import { permit, permitCreation } from '../../users/credentials/policy';
import { isSameLogin } from '../../users/lookup-keys';
import { type Profile, ProfilesService, writtenProfile } from '../../users/profiles.service';
import type { User } from '../../users/user.entity';
import { type UserView, UserViews } from '../../users/user.view';
import { addressChange, UsersService } from '../../users/users.service';
import type { AccountChanges, AccountDetails } from './account.dto';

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
    private readonly memberships: Memberships,
  ) {}

  async show(id: string): Promise<UserView> {
    return this.views.detailed(await this.users.get(id));
  }

  create(caller: Caller, { membership, ...details }: AccountDetails): Promise<UserView> {
    permitCreation(caller, details);
    return this.registration.register(caller, details, (tx) =>
      this.memberships.stated(tx, membership ?? null),
    );
  }

  update(caller: Caller, id: string, changes: AccountChanges): Promise<UserView> {
    const { email, password, membership, profile, ...plain } = changes;
    return this.manage(caller, id, async (tx, user) => {
      // Before it is hashed, or held to the policy.
      if (password !== undefined) permit(caller, 'set-password', id);
      if (email !== undefined) guardAddress(caller, user, email);
      const fields = { ...plain, ...addressChange(user, email) };
      const passwordHash =
        password === undefined ? undefined : await hashNewPassword(password, { ...user, ...fields });
      let changed = await this.users.update(tx, caller, user, { ...fields, passwordHash });
      if (membership !== undefined) {
        const to = await this.memberships.stated(tx, membership);
        await this.memberships.change(tx, caller, 'staff', [{ user: changed, to }]);
        changed = await this.users.lock(tx, id);
      }
      if (profile) await this.profiles.merge(tx, caller, changed, profile);
      return this.views.written(changed, can(caller, 'staff', 'accounts:read'), changes);
    });
  }

  async updateProfile(caller: Caller, id: string, patch: Profile): Promise<Profile> {
    const merged = await this.manage(caller, id, (tx, user) => this.profiles.merge(tx, caller, user, patch));
    return writtenProfile(merged, can(caller, 'staff', 'accounts:read'), patch);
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
      if (id === caller.userId) permit(caller, 'delete-own-account', id);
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

function guardAddress({ role }: Caller, user: User, email: string): void {
  if (user.hasSecondFactor && !user.emailVerified && role !== 'admin' && !isSameLogin(user.email, email))
    throw new Failure(guardedAddress);
}
