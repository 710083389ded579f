import { Injectable } from '@nestjs/common';
import { DataSource, MoreThan } from 'typeorm';
import { IdentitiesService } from '../../auth/identities/identities.service';
import { isRecord } from '../../http/input/submission';
import { Settings } from '../../platform/config/settings';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { invalid } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { AccountData } from '../../users/account-data';
import { Pushed, type PushedEvent, textIn } from '../pushes/pushes.service';
import { Acceptances, SubscriptionsView } from './subscription.dto';
import { Subscription } from './subscription.entity';

const unknownTemplate = invalid(
  'subset',
  { en: 'This server does not use that template.', zh: '此服务器未使用该消息模板。' },
  { resource: 'WechatSubscription', field: 'accepted' },
);

/** Which subscribe messages each member has accepted. */
@Injectable()
export class SubscriptionsService {
  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly identities: IdentitiesService,
    events: Events,
    accountData: AccountData,
  ) {
    events.on(Pushed, async (tx, { name, fields }) => {
      if (name === 'subscribe_msg_popup_event') await this.takeAcceptances(tx, fields);
      else if (name === 'subscribe_msg_change_event')
        for (const which of await this.choices(tx, fields, 'reject')) await tx.delete(Subscription, which);
    });
    accountData.register({
      tables: ['wechat_subscriptions'],
      export: async (tx, { id }) => ({ wechatSubscriptions: (await this.show(id, tx)).templates }),
      merge: async (tx, kept, folded) => {
        for (const { templateId, remaining } of await tx.findBy(Subscription, { userId: folded.id }))
          await add(tx, kept.id, templateId, remaining);
        return [];
      },
    });
  }

  async show(userId: string, tx: Transaction = this.database.manager): Promise<SubscriptionsView> {
    const held = await tx.findBy(Subscription, { userId });
    const templates = Object.entries(this.settings.wechatTemplates).flatMap(([kind, template]) =>
      template
        ? {
            kind,
            templateId: template.id,
            remaining: held.find(({ templateId }) => templateId === template.id)?.remaining ?? 0,
          }
        : [],
    );
    return { templates };
  }

  accept(userId: string, { accepted }: Acceptances): Promise<SubscriptionsView> {
    if (!accepted.every((id) => this.isOurs(id))) throw new Failure(unknownTemplate);
    return this.database.transaction(async (tx) => {
      for (const templateId of accepted) await add(tx, userId, templateId, 1);
      return this.show(userId, tx);
    });
  }

  /** The mini-program reports these itself, unless it is cut off. Earlier acceptances outlive a refused prompt. */
  private async takeAcceptances(tx: Transaction, fields: PushedEvent): Promise<void> {
    for (const which of await this.choices(tx, fields, 'accept'))
      if (!(await tx.existsBy(Subscription, { ...which, remaining: MoreThan(0) })))
        await add(tx, which.userId, which.templateId, 1);
  }

  /** In these events the user is `FromUserName`, and `List` is an object if it has one item. */
  private async choices(
    tx: Transaction,
    { FromUserName: sender, List: list }: PushedEvent,
    status: 'accept' | 'reject',
  ): Promise<Pick<Subscription, 'userId' | 'templateId'>[]> {
    const identity = await this.identities.inMiniProgram(tx, { subject: textIn(sender) });
    if (!identity) return [];
    return [list]
      .flat()
      .filter(isRecord)
      .filter((choice) => choice.SubscribeStatusString === status)
      .map((choice) => ({ userId: identity.userId, templateId: textIn(choice.TemplateId) }))
      .filter(({ templateId }) => this.isOurs(templateId));
  }

  private isOurs(templateId: string): boolean {
    return Object.values(this.settings.wechatTemplates).some((template) => template?.id === templateId);
  }
}

async function add(tx: Transaction, userId: string, templateId: string, count: number): Promise<void> {
  await tx.query(
    `INSERT INTO wechat_subscriptions AS held VALUES ($1, $2, $3) ON CONFLICT (user_id, template_id) DO UPDATE SET remaining = least(held.remaining + $3, 1000)`,
    [userId, templateId, count],
  );
}
