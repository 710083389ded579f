import { Injectable } from '@nestjs/common';
import { DataSource, In, MoreThan } from 'typeorm';
import { LockoutService } from '../../auth/lockout/lockout.service';
import { MailboxProofService } from '../../auth/mailbox-proof.service';
import { SignInView } from '../../auth/sessions/session.view';
import { SessionsService } from '../../auth/sessions/sessions.service';
import type { Claim } from '../../auth/sign-in/claim';
import { wrongPassword } from '../../auth/sign-in/sign-in-faults';
import { SignInService } from '../../auth/sign-in/sign-in.service';
import type { Visitor } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Failure, type Fault } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import { DAY, fromNow } from '../../platform/time';
import { UserSaved } from '../../users/user-events';
import { ClosingService, whyClosed } from '../closing.service';
import { OpeningService } from '../opening.service';
import { CODE_TRIES, RequestSecrets } from '../request-secrets';
import { AccountRequest } from '../request.entity';
import { MailCodeLogin, MailCodeView } from './mail-code.dto';
import { MAIL_CODE, MailCodeHandler } from './mail-code.handler';

/** Five tries at each of five codes an hour would otherwise find one in a few years. */
const WRONG_TRIES_A_DAY = 30;

// One answer for every cause, or it would tell which addresses have accounts.
export const wrongMailCode: Fault = {
  ...wrongPassword,
  in: 'body',
  field: 'code',
  message: {
    en: 'The code is wrong, used or over 15 minutes old.',
    zh: '验证码不正确、已使用或已超过 15 分钟。',
  },
};

/** Signing in with a code that was mailed to the account's address. */
@Injectable()
export class MailCodesService {
  constructor(
    private readonly database: DataSource,
    private readonly handler: MailCodeHandler,
    private readonly opening: OpeningService,
    private readonly closing: ClosingService,
    private readonly secrets: RequestSecrets,
    private readonly mailbox: MailboxProofService,
    private readonly lockout: LockoutService,
    private readonly signIn: SignInService,
    sessions: SessionsService,
    events: Events,
  ) {
    // Whoever placed the address may have come in through it. No borrowed password goes with it, to end what they hold.
    events.on(UserSaved, async (tx, { isPlacedAddressGone, actor, after }) => {
      if (isPlacedAddressGone && (await hasUsedACode(tx, after.id)))
        await sessions.endAll(tx, actor, after.id);
    });
  }

  async send(visitor: Visitor, email: string): Promise<MailCodeView> {
    const { id, expires } = await this.database.transaction((tx) =>
      this.opening.askByAddress(tx, { visitor }, this.handler, { email }),
    );
    return { id, expiresAt: expires.toISOString() };
  }

  /** The code is spent with the sign-in, so it can be sent again with `otp`. */
  async openSession(visitor: Visitor, id: string, login: MailCodeLogin): Promise<SignInView> {
    return this.signIn.openSession(await this.claim(visitor, id, login));
  }

  /** For the pages, which remember the first step themselves. */
  async spentClaim(visitor: Visitor, id: string, login: MailCodeLogin): Promise<Claim> {
    const claim = await this.claim(visitor, id, login);
    if (!(await claim.spend?.(this.database.manager))) throw new Failure(wrongMailCode);
    return { ...claim, spend: undefined };
  }

  private async claim(visitor: Visitor, id: string, { code, otp }: MailCodeLogin): Promise<Claim> {
    const userId = await this.database.transaction((tx) => this.prove(tx, visitor, id, code));
    if (!userId)
      return this.signIn.refuse({
        attempt: this.lockout.attempt(visitor, null),
        method: 'mail-code',
        refusal: wrongMailCode,
      });
    const spend = async (tx: Transaction): Promise<boolean> =>
      Boolean(
        (
          await tx.update(
            AccountRequest,
            { userId, type: MAIL_CODE, status: 'pending' },
            { status: 'completed' },
          )
        ).affected,
      );
    return { ...this.signIn.claimByProof(visitor, userId, 'mail-code', otp), refusal: wrongMailCode, spend };
  }

  /** The account, if the code is right. Guesses take turns under its lock, so that five are five. */
  private async prove(tx: Transaction, visitor: Visitor, id: string, code: string): Promise<string | null> {
    const { user, request } = (await this.closing.lockAll(tx, [id])).get(id) ?? {};
    if (!user || request?.type !== MAIL_CODE || whyClosed(request)) return null;
    const today = await tx.findBy(AccountRequest, {
      userId: user.id,
      type: MAIL_CODE,
      createdAt: MoreThan(fromNow(-DAY)),
    });
    if (today.reduce((sum, { codeAttempts }) => sum + codeAttempts, 0) >= WRONG_TRIES_A_DAY) return null;
    // An earlier mail may be the one that arrived.
    const live = today.filter(
      (mail) => !whyClosed(mail) && mail.codeDigest && mail.codeAttempts < CODE_TRIES,
    );
    if (!live.some((mail) => this.secrets.matches(mail.id, mail.codeDigest, code))) {
      await tx.increment(AccountRequest, { id: In(live.map((mail) => mail.id)) }, 'codeAttempts', 1);
      return null;
    }
    if (user.status === 'active')
      await this.mailbox.accept(tx, { visitor, userId: user.id, proof: 'mailbox' }, user);
    // Taking an account back voids its codes, but this one has yet to sign in.
    await tx.update(AccountRequest, { id }, { status: 'pending' });
    return user.id;
  }
}

/** From the audit trail, since a partner's token can outlive the code's own record. */
async function hasUsedACode(tx: Transaction, userId: string): Promise<boolean> {
  const uses = await tx.query<unknown[]>(
    `SELECT 1 FROM audit_events WHERE subject_id = $1 AND action = 'sign-in.succeeded' AND details ->> 'method' = 'mail-code' LIMIT 1`,
    [userId],
  );
  return uses.length > 0;
}
