import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Actor } from '../../platform/access/actor';
import { type Profile, ProfilesService } from '../../users/profiles.service';
import { type UserView, UserViews } from '../../users/user.view';
import { type UserFields, UsersService } from '../../users/users.service';
import { hashNewPassword } from '../passwords/password-hash';

export type NewAccount = Omit<UserFields, 'passwordHash' | 'profile'> & {
  password?: string;
  profile?: Profile;
};

@Injectable()
export class RegistrationService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly profiles: ProfilesService,
    private readonly views: UserViews,
  ) {}

  async register(actor: Actor, { password, profile, ...fields }: NewAccount): Promise<UserView> {
    const passwordHash = password === undefined ? null : await hashNewPassword(password, fields);
    return this.database.transaction(async (tx) => {
      const user = await this.users.create(tx, actor, { ...fields, passwordHash });
      if (profile) await this.profiles.merge(tx, user, profile);
      return this.views.detailed(user);
    });
  }
}
