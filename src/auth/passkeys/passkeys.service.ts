import { Injectable } from '@nestjs/common';
import type { RegistrationResponseJSON } from '@simplewebauthn/server';
import { DataSource } from 'typeorm';
import { fetchPage, Page, PageQuery } from '../../http/lists/page';
import type { Caller } from '../../platform/access/actor';
import { Brand } from '../../platform/brand/brand';
import { Settings } from '../../platform/config/settings';
import { refuseDuplicate } from '../../platform/database/database-errors';
import { Failure } from '../../platform/errors/failure';
import { conflict, invalid, missing } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { newId } from '../../platform/ids';
import { londonDate } from '../../platform/time';
import { AccountData } from '../../users/account-data';
import { permit } from '../../users/credentials/policy';
import type { Member } from '../../users/member';
import { lastWayToSignIn } from '../../users/user-faults';
import { fullName } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { AccountReclaimed } from '../account-reclaimed';
import { SessionsService } from '../sessions/sessions.service';
import { type TicketBook, Tickets } from '../tickets/tickets';
import { hasWayIn } from '../ways-in';
import { NewPasskey, PasskeyView, viewPasskey } from './passkey.dto';
import { Passkey } from './passkey.entity';
import { canHavePasskeys, CEREMONY_LIFETIME, relyingParty } from './relying-party';

const MOST_PASSKEYS = 20;

export const noSuchPasskey = missing('Passkey');

export const badPasskey = invalid(
  'format',
  {
    en: 'The passkey could not be verified, or was added already. Try again.',
    zh: '无法验证此通行密钥，或它已被添加，请重试。',
  },
  { resource: 'Passkey', field: 'credential' },
);

export const tooManyPasskeys = conflict('too-many-passkeys', {
  en: `An account can have ${MOST_PASSKEYS} passkeys. Remove one first.`,
  zh: `每个账号最多可以有 ${MOST_PASSKEYS} 个通行密钥，请先删除一个。`,
});

@Injectable()
export class PasskeysService {
  readonly isAvailable: boolean;
  private readonly challenges: TicketBook<{ userId: string }>;

  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly brand: Brand,
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
    private readonly events: Events,
    tickets: Tickets,
    accountData: AccountData,
  ) {
    this.isAvailable = canHavePasskeys(settings);
    this.challenges = tickets.book('new passkey', CEREMONY_LIFETIME);
    events.on(AccountReclaimed, async (tx, { userId, removed }) => {
      for (const { name } of await tx.findBy(Passkey, { userId })) removed.push(`passkey (${name})`);
      await tx.delete(Passkey, { userId });
    });
    accountData.register({
      tables: ['passkeys'],
      export: async (tx, { id }) => ({
        passkeys: (await tx.findBy(Passkey, { userId: id })).map(viewPasskey),
      }),
      merge: async (tx, kept, folded) => {
        await tx.update(Passkey, { userId: folded.id }, { userId: kept.id });
        return [];
      },
    });
  }

  async options(member: Member): Promise<object> {
    const { user, userId } = member;
    permit(member, 'change-passkeys', userId);
    const { library, id } = await relyingParty(this.settings);
    const options = await library.generateRegistrationOptions({
      rpID: id,
      rpName: this.brand.name[member.visitor.language],
      userID: new TextEncoder().encode(userId),
      userName: user.email ?? user.username ?? fullName(user) ?? userId,
      userDisplayName: fullName(user) ?? '',
      excludeCredentials: (await this.database.manager.findBy(Passkey, { userId })).map(
        ({ credentialId }) => ({ id: credentialId }),
      ),
      // The sign-in page does not ask who it is first.
      authenticatorSelection: { residentKey: 'required', userVerification: 'preferred' },
    });
    await this.challenges.put(`${userId} ${options.challenge}`, { userId });
    return options;
  }

  async add(caller: Caller, { name, credential }: NewPasskey): Promise<PasskeyView> {
    const { userId } = caller;
    permit(caller, 'change-passkeys', userId);
    const { library, id, origin } = await relyingParty(this.settings);
    const verdict = await library
      .verifyRegistrationResponse({
        response: credential as unknown as RegistrationResponseJSON,
        expectedChallenge: async (challenge) =>
          (await this.challenges.take(`${userId} ${challenge}`)) !== null,
        expectedOrigin: origin,
        expectedRPID: id,
        requireUserVerification: false,
      })
      .catch(() => null);
    if (!verdict?.verified) throw new Failure(badPasskey);
    const { id: credentialId, publicKey, counter } = verdict.registrationInfo.credential;
    const passkey: Passkey = {
      id: newId(),
      userId,
      name: name ?? londonDate(new Date()),
      credentialId,
      publicKey: Buffer.from(publicKey),
      counter: String(counter),
      lastUsedAt: null,
      createdAt: new Date(),
    };
    return this.database.transaction(async (tx) => {
      await this.users.lock(tx, userId);
      // A reset that reclaimed the account meanwhile must not be outlived by this passkey.
      await this.sessions.current(tx, caller);
      if ((await tx.countBy(Passkey, { userId })) >= MOST_PASSKEYS) throw new Failure(tooManyPasskeys);
      await tx.insert(Passkey, passkey).catch(refuseDuplicate(() => badPasskey));
      await this.events.audit(tx, caller, 'passkey.added', userId, { passkeyId: passkey.id });
      return viewPasskey(passkey);
    });
  }

  async list({ userId }: Caller, query: PageQuery): Promise<Page<PasskeyView>> {
    const rows = this.database.createQueryBuilder(Passkey, 'p').where({ userId });
    return (await fetchPage(rows, query, ['createdAt', 'name', 'lastUsedAt'])).map(viewPasskey);
  }

  async rename({ userId }: Caller, id: string, name: string): Promise<PasskeyView> {
    await this.database.manager.update(Passkey, { id, userId }, { name });
    const passkey = await this.database.manager.findOneBy(Passkey, { id, userId });
    if (!passkey) throw new Failure(noSuchPasskey);
    return viewPasskey(passkey);
  }

  remove(caller: Caller, id: string): Promise<void> {
    const { userId } = caller;
    permit(caller, 'change-passkeys', userId);
    return this.database.transaction(async (tx) => {
      const user = await this.users.lock(tx, userId);
      if (!(await tx.delete(Passkey, { id, userId })).affected) throw new Failure(noSuchPasskey);
      if (!(await hasWayIn(tx, user))) throw new Failure(lastWayToSignIn);
      await this.events.audit(tx, caller, 'passkey.removed', userId, { passkeyId: id });
    });
  }
}
