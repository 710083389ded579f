import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Actor } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { failIfAny, Failure } from '../../platform/errors/failure';
import { required } from '../../platform/errors/faults';
import { type Profile, ProfilesService } from '../../users/profiles.service';
import type { Membership, UserFields } from '../../users/user.entity';
import { type UserView, UserViews } from '../../users/user.view';
import { UsersService } from '../../users/users.service';
import { hashNewPassword, newPasswordFaults } from '../passwords/password-hash';

export type NewAccount = Omit<UserFields, 'passwordHash'> &
  Partial<Membership> & {
    password?: string;
    profile?: Profile;
  };

const noLogin = {
  ...required,
  resource: 'User',
  field: 'username',
  message: { en: 'Give a username or an address.', zh: '请填写用户名或邮箱。' },
};

@Injectable()
export class RegistrationService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly profiles: ProfilesService,
    private readonly views: UserViews,
  ) {}

  /** `membershipIn` is asked within the transaction, so that a refusal leaves no new tier behind. */
  async register(
    actor: Actor,
    { password, profile, ...fields }: NewAccount,
    membershipIn?: (tx: Transaction) => Promise<Membership>,
  ): Promise<UserView> {
    if (!fields.email && !fields.username) throw new Failure(noLogin);
    const weaknesses = password === undefined ? [] : newPasswordFaults(password, fields);
    if (weaknesses.length > 0)
      failIfAny([...weaknesses, ...(await this.users.takenFaults(this.database.manager, '', fields))]);
    const passwordHash = password === undefined ? null : await hashNewPassword(password, fields);
    return this.database.transaction(async (tx) => {
      const user = await this.users.create(tx, actor, {
        ...fields,
        ...(await membershipIn?.(tx)),
        passwordHash,
      });
      if (profile) await this.profiles.merge(tx, actor, user, profile);
      return this.views.detailed(user);
    });
  }
}
