import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { PasswordsService } from '../auth/passwords/passwords.service';
import { Outcome } from '../http/reply/outcome';
import type { Member } from '../users/member';
import { OwnAccountService } from '../users/own-account/own-account.service';
import { ProfilesService } from '../users/profiles.service';
import { Screening } from '../users/screening';
import type { UserView } from '../users/user.view';
import type { HoodieAccountChanges } from './session.dto';

/** Hoodie changes in one call what the rest of the API changes in three. This makes them one transaction. */
@Injectable()
export class SessionAccountService {
  constructor(
    private readonly database: DataSource,
    private readonly account: OwnAccountService,
    private readonly profiles: ProfilesService,
    private readonly passwords: PasswordsService,
    private readonly screening: Screening,
  ) {}

  async update(
    caller: Member,
    { password, profile, ...changes }: HoodieAccountChanges,
  ): Promise<Outcome<UserView>> {
    const member = await this.screening.check(caller, changes);
    return this.database.transaction(async (tx) => {
      // The password first: a new one cancels a pending move of address, and must not cancel the one made here.
      const session =
        password === undefined ? null : await this.passwords.setWithoutOld(tx, member, password, changes);
      const user = await this.account.change(tx, member, changes);
      if (profile) await this.profiles.merge(tx, member, user, profile);
      const { data, details } = this.account.showWritten(member, user, changes);
      return new Outcome(data, {
        ...details,
        ...(session && { headers: { 'x-set-session': session.token } }),
      });
    });
  }
}
