import { Inject, Injectable } from '@nestjs/common';
import { Any, DataSource, MoreThan } from 'typeorm';
import { IdentitiesService } from '../../auth/identities/identities.service';
import { type Telling, Told } from '../../notifications/notifications';
import type { MessageTemplate } from '../../platform/config/message-template';
import { Settings } from '../../platform/config/settings';
import { lockNames, type Transaction } from '../../platform/database/transaction';
import { Events } from '../../platform/events/events';
import { type Job, Jobs } from '../../platform/jobs/jobs';
import { LOG, type Log } from '../../platform/logging/log';
import { languageOf, type Params } from '../../platform/translations/text';
import { WechatClient } from '../../upstream/wechat/wechat.client';
import { UsersService } from '../../users/users.service';
import { MESSAGES, messageValues } from './message-values';
import { Subscription } from './subscription.entity';

const NOT_ACCEPTED = 43101;
/** Busy, too frequent, or at the same moment as another to the same person. */
const PASSING = [-1, 45009, 45011, 43108];

interface Message {
  readonly userId: string;
  readonly code: string;
  readonly params: Params;
}

/** The notifications' third channel, for members who have accepted it in the mini-program. */
@Injectable()
export class SubscribeMessages {
  private readonly job: Job<Message>;

  constructor(
    database: DataSource,
    private readonly settings: Settings,
    private readonly wechat: WechatClient,
    private readonly identities: IdentitiesService,
    private readonly users: UsersService,
    @Inject(LOG) private readonly log: Log,
    events: Events,
    jobs: Jobs,
  ) {
    this.job = jobs.define('send-wechat-message', (message) =>
      database.transaction((tx) => this.send(tx, message)),
    );
    events.on(Told, (tx, { tellings }) => this.queue(tx, tellings));
  }

  private async queue(tx: Transaction, all: readonly Telling[]): Promise<void> {
    const tellings = all.filter(({ code }) => this.templateOf(code));
    if (tellings.length === 0) return;
    const accepted = await tx.findBy(Subscription, {
      userId: Any(tellings.map(({ user }) => user.id)),
      remaining: MoreThan(0),
    });
    const keys = new Set(accepted.map(({ userId, templateId }) => `${userId} ${templateId}`));
    await this.job.enqueueAll(
      tx,
      tellings
        .filter(({ user, code }) => keys.has(`${user.id} ${this.templateOf(code)?.id}`))
        .map(({ user, code, letter }) => ({ userId: user.id, code, params: letter.params ?? {} })),
    );
  }

  private async send(tx: Transaction, { userId, code, params }: Message): Promise<void> {
    // WeChat refuses two at once to one person, from whichever copy of the server.
    await lockNames(tx, `wechat message:${userId}`);
    const [template, identity, [user]] = [
      this.templateOf(code),
      await this.identities.inMiniProgram(tx, { userId }),
      await this.users.findAll(tx, [userId]),
    ];
    const which = { userId, templateId: template?.id ?? '', remaining: MoreThan(0) };
    if (!template || !identity || !user || !(await tx.existsBy(Subscription, which))) return;
    const { errcode, errmsg } = await this.wechat.sendMessage(
      identity.subject,
      template.id,
      messageValues(template, code, params, user),
      languageOf(user.locale) ?? 'en',
    );
    if (PASSING.includes(errcode)) throw new Error(`WeChat answered ${errcode}`);
    if (errcode === NOT_ACCEPTED) await tx.delete(Subscription, which);
    else if (errcode)
      this.log.warn({ errcode, errmsg, templateId: template.id }, 'WeChat refused a subscribe message');
    else await tx.decrement(Subscription, which, 'remaining', 1);
  }

  private templateOf(code: string): MessageTemplate | undefined {
    const message = MESSAGES[code];
    return message && this.settings.wechatTemplates[message.kind];
  }
}
