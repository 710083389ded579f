import { Injectable } from '@nestjs/common';
import { IdentitiesService } from '../../auth/identities/identities.service';
import { Identity } from '../../auth/identities/identity.entity';
import { SessionsService } from '../../auth/sessions/sessions.service';
import { Notifications } from '../../notifications/notifications';
import { OPERATOR } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Events } from '../../platform/events/events';
import type { Letter } from '../../platform/mail/letter';
import type { ShownField } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { Subscription } from '../messages/subscription.entity';
import { Pushed, type PushedEvent, textIn } from './pushes.service';

const NAME: ShownField[] = ['name', 'surname'];
const PROFILE: ShownField[] = [...NAME, 'avatarId'];

/** By the codes in `RevokeInfo`. The others are for things that are not stored here, such as the camera. */
const WITHDRAWN: Readonly<Record<string, ShownField[]>> = {
  6: PROFILE,
  14: ['avatarId'],
  19: NAME,
  20: ['avatarId'],
  205: PROFILE,
  301: PROFILE,
};

const penalty: Letter = {
  subject: { en: 'WeChat has sent a penalty notice', zh: '小程序收到微信的违规处罚通知' },
  paragraphs: [
    {
      en: 'WeChat has warned or penalised the mini-program. Read the notice in its console, and act before the deadline.',
      zh: '微信已对小程序发出警告或处罚，请登录微信公众平台查看通知，并在期限内整改。',
    },
    { en: '{detail}', zh: '{detail}' },
  ],
};

/** What WeChat requires of a mini-program when a user withdraws, or when it is penalised. */
@Injectable()
export class Duties {
  constructor(
    private readonly users: UsersService,
    private readonly identities: IdentitiesService,
    private readonly sessions: SessionsService,
    private readonly notifications: Notifications,
    events: Events,
  ) {
    events.on(Pushed, async (tx, { name, fields }) => {
      if (name === 'user_info_modified') await this.clear(tx, fields, PROFILE);
      else if (name === 'user_authorization_revoke') await this.clear(tx, fields, withdrawnIn(fields));
      else if (name === 'user_authorization_cancellation') await this.unlink(tx, fields);
      else if (name === 'wxa_punish_event') await this.warnAdmins(tx, fields);
    });
  }

  /** In these events the user is `OpenID`, and `FromUserName` is WeChat's own sender. */
  private async clear(
    tx: Transaction,
    fields: PushedEvent,
    withdrawn: ShownField[],
  ): Promise<Identity | null> {
    const identity = await this.identities.inMiniProgram(tx, { subject: textIn(fields.OpenID) });
    const user = identity && (await this.users.tryLock(tx, identity.userId));
    if (!user) return null;
    await this.users.update(
      tx,
      OPERATOR,
      user,
      Object.fromEntries(
        withdrawn.filter((field) => user.fromMiniProgram.includes(field)).map((field) => [field, null]),
      ),
    );
    return identity;
  }

  private async unlink(tx: Transaction, fields: PushedEvent): Promise<void> {
    const identity = await this.clear(tx, fields, PROFILE);
    if (!identity) return;
    await this.identities.remove(tx, OPERATOR, identity);
    await tx.delete(Subscription, { userId: identity.userId });
    await this.sessions.endOpenedBy(tx, identity.userId, 'wechat');
  }

  private warnAdmins(
    tx: Transaction,
    { illegal_reason: reason, illegal_content: content, rule_name: rule, detail }: PushedEvent,
  ): Promise<void> {
    const lines = [reason, content, rule, detail].flat().map(textIn).filter(Boolean);
    return this.notifications.tellAdmins(tx, 'wechat-penalty', {
      ...penalty,
      params: { detail: [...lines.join('\n')].slice(0, 2000).join('') },
    });
  }
}

/** Several codes may come at once. Without any, everything counts as withdrawn. */
function withdrawnIn({ RevokeInfo: given }: PushedEvent): ShownField[] {
  const codes = [given].flat().map(textIn).join().match(/\d+/g);
  return codes?.flatMap((code) => WITHDRAWN[code] ?? []) ?? PROFILE;
}
