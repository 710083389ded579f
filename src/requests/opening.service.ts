import { Injectable } from '@nestjs/common';
import { DataSource, type FindOptionsWhere, IsNull, MoreThan, Not } from 'typeorm';
import { unauthenticated } from '../http/access-faults';
import { requireScope } from '../http/access.guard';
import type { Actor, Caller, Visitor } from '../platform/access/actor';
import { Settings } from '../platform/config/settings';
import { batchedInsert } from '../platform/database/driver';
import { lockNames, type Transaction } from '../platform/database/transaction';
import { Failure } from '../platform/errors/failure';
import { required } from '../platform/errors/faults';
import { Events } from '../platform/events/events';
import { newId } from '../platform/ids';
import type { Letter } from '../platform/mail/letter';
import { Mailer } from '../platform/mail/mailer';
import { fromNow, MINUTE } from '../platform/time';
import { fold } from '../users/lookup-keys';
import type { User } from '../users/user.entity';
import { UsersService } from '../users/users.service';
import { INVITATION } from './handlers/invitation.handler';
import { tooManyMails } from './request-faults';
import { RequestSecrets } from './request-secrets';
import { type RequestHandler, RequestTypes, type Terms } from './request-types';
import type { NewRequest } from './request.dto';
import { AccountRequest } from './request.entity';
import { type RequestView, viewRequestBlindly, viewWrittenRequest } from './request.view';

const IF_NOT_YOU = { en: 'If this was not you, ignore this mail.', zh: '如果不是你本人操作，请忽略此邮件。' };

/** Opens requests, and sends their mail. */
@Injectable()
export class OpeningService {
  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly types: RequestTypes,
    private readonly secrets: RequestSecrets,
    private readonly users: UsersService,
    private readonly mailer: Mailer,
    private readonly events: Events,
  ) {}

  ask(visitor: Visitor, caller: Caller | null, input: NewRequest): Promise<RequestView> {
    const handler = this.types.askedFor(input.type);
    return this.database.transaction(async (tx) => {
      if (!handler.terms)
        return viewRequestBlindly(await this.askByAddress(tx, caller ?? { visitor }, handler, input));
      if (!caller) throw new Failure(unauthenticated);
      requireScope(caller, 'requests:write');
      const user = await this.users.lock(tx, caller.userId);
      const terms = await handler.terms(user, input, tx);
      const request =
        (await findRepeat(tx, { type: handler.type, userId: user.id }, terms)) ??
        (await this.open(tx, caller, handler, user, terms));
      if (request.deliveryState === 'suppressed') throw new Failure(tooManyMails);
      return viewWrittenRequest(caller, request, input);
    });
  }

  /** For a locked account, or for an address that has none: that leaves a record too, and sends nothing. */
  async open(
    tx: Transaction,
    actor: Actor,
    handler: RequestHandler,
    user: User | null,
    terms: Terms,
  ): Promise<AccountRequest> {
    const request = blankRequest(handler, user, terms);
    if (user && request.email && handler.letter) {
      const letter = this.addProof(request, handler, handler.letter(user));
      const isQueued = await this.mailer.postCapped(tx, handler.type, {
        // As registered, not as typed: a mail server may tell `Li@` from `li@`.
        to: (request.emailKey === user.emailKey && user.email) || request.email,
        userId: user.id,
        locale: user.locale,
        letter,
        reference: request.id,
      });
      request.deliveryState = isQueued ? 'queued' : 'suppressed';
      // The cap on mail is also the cap on guesses, so a code that was not sent must not exist.
      if (!isQueued) request.tokenDigest = request.codeDigest = null;
    }
    await tx.insert(AccountRequest, request);
    // A member's new request replaces their last, unless that mailed the same address and may yet arrive first.
    if (user && handler.terms && request.deliveryState !== 'suppressed') {
      await tx.update(
        AccountRequest,
        {
          id: Not(request.id),
          userId: user.id,
          type: handler.type,
          status: 'pending',
          ...(handler.proof && { emailKey: Not(request.emailKey ?? '') }),
        },
        { status: 'cancelled' },
      );
    }
    await this.events.audit(tx, actor, 'request.opened', request.userId, {
      type: handler.type,
      request: request.id,
    });
    return request;
  }

  /** For accounts that an import has just made, by the thousand. */
  async invite(
    tx: Transaction,
    accounts: readonly { id: string; email: string }[],
    locale: string,
  ): Promise<void> {
    const handler = this.types.get(INVITATION);
    const requests = accounts.map((account): AccountRequest => ({
      ...blankRequest(handler, account, account),
      deliveryState: 'queued',
    }));
    const postings = requests.map((request) => ({
      to: request.email!,
      userId: request.userId ?? undefined,
      locale,
      reference: request.id,
      letter: this.addProof(request, handler, handler.letter!({ username: null })),
    }));
    await batchedInsert(this.database, AccountRequest)(tx, requests);
    await this.mailer.post(tx, postings);
  }

  /** With no sign-in. It does the same whether or not an account has the address. */
  async askByAddress(
    tx: Transaction,
    actor: Actor,
    handler: RequestHandler,
    { email }: Pick<NewRequest, 'email'>,
  ): Promise<AccountRequest> {
    if (!email) throw new Failure({ ...required, resource: 'Request', field: 'email' });
    const emailKey = fold(email);
    await lockNames(tx, `request:${emailKey}`);
    const found = await this.users.findByLogin(email, tx);
    const locked = found && (await this.users.tryLock(tx, found.id));
    const user = locked?.emailKey === emailKey ? locked : null;
    const repeat = await findRepeat(
      tx,
      { type: handler.type, emailKey, userId: user?.id ?? IsNull() },
      { email },
    );
    return repeat ?? this.open(tx, actor, handler, user, { email });
  }

  private addProof(request: AccountRequest, handler: RequestHandler, letter: Letter): Letter {
    const { proof } = handler;
    // A code is short enough to guess, so it is for a signed-in owner, or for the sign-in gate and its lockout.
    const code = (proof && handler.terms) || handler.signsIn ? this.secrets.newCode(request.id) : undefined;
    const token = proof && this.secrets.newToken(request.id);
    request.codeDigest = code?.digest ?? null;
    request.tokenDigest = token?.digest ?? null;
    const button = token && {
      label: proof.page.title,
      url: `${this.settings.publicUrl}/confirm/${request.id}?token=${token.value}`,
    };
    return code || button ? { closing: IF_NOT_YOU, ...letter, button, code: code?.value } : letter;
  }
}

/** The same request, still pending, from the last minute: a second tap on the button. */
async function findRepeat(
  tx: Transaction,
  where: FindOptionsWhere<AccountRequest>,
  terms: Terms,
): Promise<AccountRequest | undefined> {
  const recent = await tx.findBy(AccountRequest, {
    ...where,
    status: 'pending',
    createdAt: MoreThan(fromNow(-MINUTE)),
  });
  const { email, tier = null, note = null } = terms;
  return recent.find(
    (request) =>
      request.emailKey === (email && fold(email)) && request.tier === tier && request.note === note,
  );
}

function blankRequest(
  { type, lifetime }: RequestHandler,
  user: Pick<User, 'id'> | null,
  { email, tier = null, note = null }: Terms,
): AccountRequest {
  return {
    id: newId(),
    userId: user?.id ?? null,
    type,
    status: 'pending',
    email,
    emailKey: email && fold(email),
    tier,
    note,
    reason: null,
    tokenDigest: null,
    codeDigest: null,
    codeAttempts: 0,
    deliveryState: 'none',
    deliveryError: null,
    createdAt: new Date(),
    expires: fromNow(lifetime),
  };
}
