import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Outcome } from '../../http/reply/outcome';
import { can, type Visitor } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import { DEFAULT_LOCALES } from '../../platform/translations/text';
import { AccountData } from '../account-data';
import { ACCEPTED, withoutPlaced } from '../credentials/placed-address';
import { permit } from '../credentials/policy';
import { isSameLogin } from '../lookup-keys';
import type { Member } from '../member';
import { noticesFor } from '../notices';
import { type Profile, ProfilesService, writtenProfile } from '../profiles.service';
import { Screening } from '../screening';
import { nothingToAccept } from '../user-faults';
import type { UserChanges } from '../user.dto';
import type { User } from '../user.entity';
import { type UserView, UserViews } from '../user.view';
import { addressChange, UsersService } from '../users.service';
import type { AccountExportView } from './account-export.view';

@Injectable()
export class OwnAccountService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly profiles: ProfilesService,
    private readonly accountData: AccountData,
    private readonly views: UserViews,
    private readonly screening: Screening,
    private readonly events: Events,
  ) {}

  show({ withheldRole }: Member, user: User): Outcome<UserView> {
    return new Outcome(this.views.detailed(user), { notices: noticesFor(user, withheldRole !== undefined) });
  }

  async update(member: Member, changes: UserChanges): Promise<Outcome<UserView>> {
    const screened = await this.screening.check(member, changes);
    return this.showWritten(
      member,
      await this.database.transaction((tx) => this.change(tx, screened, changes)),
      changes,
    );
  }

  showWritten(member: Member, user: User, sent: UserChanges): Outcome<UserView> {
    return can(member, 'member', 'profile:read')
      ? this.show(member, user)
      : new Outcome(this.views.written(user, false, sent));
  }

  /** The member's word on an address that someone else put on their account. */
  async answerPlacedAddress(member: Member, email: string, isAccepted: boolean): Promise<Outcome<UserView>> {
    const answered = await this.database.transaction(async (tx) => {
      permit(member, 'accept-address', member.userId);
      const user = await this.users.lock(tx, member.userId);
      if (!user.emailPlacedBy || !isSameLogin(user.email, email)) throw new Failure(nothingToAccept);
      return this.users.update(tx, member, user, isAccepted ? ACCEPTED : withoutPlaced(user));
    });
    return this.show(member, answered);
  }

  async change(
    tx: Transaction,
    member: Member,
    { name, surname, username, email, locale }: UserChanges,
  ): Promise<User> {
    const user = await this.users.lock(tx, member.userId);

    return this.users.update(tx, member, user, {
      name,
      surname,
      username,
      locale,
      ...addressChange(user, email),
    });
  }

  async setLanguage(visitor: Visitor, userId: string): Promise<void> {
    await this.database.transaction(async (tx) =>
      this.users.update(tx, { visitor, userId }, await this.users.lock(tx, userId), {
        locale: DEFAULT_LOCALES[visitor.language],
      }),
    );
  }

  async updateProfile(member: Member, patch: Profile): Promise<Profile> {
    const merged = await this.database.transaction(async (tx) =>
      this.profiles.merge(tx, member, await this.users.lock(tx, member.userId), patch),
    );
    return writtenProfile(merged, can(member, 'member', 'profile:read'), patch);
  }

  export(member: Member): Promise<AccountExportView> {
    return this.database.transaction('REPEATABLE READ', async (tx) => {
      await this.events.audit(tx, member, 'account.exported', member.userId);
      return {
        exportedAt: new Date().toISOString(),
        user: this.views.detailed(member.user),
        profile: await this.profiles.read(member.userId, tx),
        records: await this.accountData.export(tx, member.user),
      };
    });
  }

  delete(member: Member): Promise<void> {
    permit(member, 'delete-own-account', member.userId);
    return this.database.transaction(async (tx) =>
      this.users.delete(tx, member, await this.users.lock(tx, member.userId)),
    );
  }
}
