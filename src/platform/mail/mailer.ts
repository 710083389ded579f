import { Inject, Injectable } from '@nestjs/common';
import { DataSource, MoreThan } from 'typeorm';
import { Brand } from '../brand/brand';
import { lockNames, type Transaction } from '../database/transaction';
import { errorMessage } from '../errors/operator-error';
import { Events } from '../events/events';
import { type Job, Jobs } from '../jobs/jobs';
import { Sweeper } from '../jobs/sweeper';
import { LOG, type Log } from '../logging/log';
import { Keyring } from '../secrets/keyring';
import { fromNow, HOUR } from '../time';
import { languageOf } from '../translations/text';
import { isBadRecipient } from './bad-recipient';
import { newMailId, SEND_MAIL } from './kept-mail';
import { type Letter, renderLetter } from './letter';
import { type Mail, MailTransport } from './mail-transport';
import { RecentMail } from './recent-mail.entity';

const MAILS_AN_HOUR = 5;

export interface Posting {
  readonly to: string;
  /** Whose account it is about, so that it goes when that is deleted. */
  readonly userId: string | undefined;
  readonly locale: string;
  readonly letter: Letter;
  /** Comes back in each MailAttempted. */
  readonly reference?: string;
}

export class MailAttempted {
  constructor(
    readonly reference: string,
    readonly state: 'sent' | 'retrying' | 'failed',
    readonly error: string | null,
  ) {}
}

type QueuedMail = Mail & { readonly reference?: string };

@Injectable()
export class Mailer {
  private readonly job: Job<QueuedMail>;

  constructor(
    private readonly database: DataSource,
    private readonly transport: MailTransport,
    private readonly keyring: Keyring,
    private readonly brand: Brand,
    private readonly events: Events,
    @Inject(LOG) private readonly log: Log,
    jobs: Jobs,
    sweeper: Sweeper,
  ) {
    this.job = jobs.define(SEND_MAIL, (mail, { isLast }) => this.attempt(mail, isLast));
    sweeper.expire(RecentMail, 'queuedAt', HOUR);
  }

  /**
   * Queues a mail with the caller's write. False if the address has had its share of that `kind` for this hour.
   * Each kind has its own share, so that a stranger who asks for one cannot keep another from arriving.
   */
  async postCapped(tx: Transaction, kind: string, posting: Posting): Promise<boolean> {
    const recipient = this.keyring.digest('mail recipient', `${kind} ${posting.to.toLowerCase()}`);
    await lockNames(tx, `mail:${recipient}`);
    if ((await tx.countBy(RecentMail, { recipient, queuedAt: MoreThan(fromNow(-HOUR)) })) >= MAILS_AN_HOUR)
      return false;
    await tx.insert(RecentMail, { recipient, queuedAt: new Date() });
    await this.post(tx, [posting]);
    return true;
  }

  /** With no cap: for mail that no stranger can cause. */
  post(tx: Transaction, postings: readonly Posting[]): Promise<void> {
    return this.job.enqueueAll(
      tx,
      postings.map(({ to, userId, locale, letter, reference }) => ({
        id: newMailId(userId),
        to,
        reference,
        ...renderLetter(letter, languageOf(locale) ?? 'en', this.brand),
      })),
    );
  }

  private async attempt(mail: QueuedMail, isLast: boolean): Promise<void> {
    try {
      await this.transport.deliver(mail);
    } catch (error) {
      const reason = errorMessage(error).replaceAll('\0', '').slice(0, 500);
      const isHopeless = isBadRecipient(error);
      await this.report(mail, isLast || isHopeless ? 'failed' : 'retrying', reason);
      // A security notice has no request to show this on.
      if (isLast || isHopeless) this.log.warn({ err: error, mail: mail.id }, 'Gave up on a mail');
      if (isHopeless) return;
      // Even at the last try, so that the job stays in the queue, where it can be seen and retried.
      throw new Error(reason, { cause: error });
    }
    await this.report(mail, 'sent', null);
  }

  private async report(
    { reference }: QueuedMail,
    state: MailAttempted['state'],
    error: string | null,
  ): Promise<void> {
    if (reference)
      await this.events.publish(this.database.manager, new MailAttempted(reference, state, error));
  }
}
