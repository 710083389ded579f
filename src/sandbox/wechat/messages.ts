import { setTimeout as sleep } from 'node:timers/promises';
import { json, type Reply } from '../stand-in';
import type { Phones } from './phones';
import { obeysRule } from './value-rules';
import { type Fields, refuse } from './wire';

export const TEMPLATE_IDS = { decision: 'StandInDecision', reminder: 'StandInReminder' } as const;

/** How long a send takes, in milliseconds. Another to the same person is refused meanwhile. */
const SENDING = 30;

export interface SentMessage {
  readonly openid: string;
  readonly templateId: string;
  readonly page: unknown;
  readonly state: unknown;
  readonly lang: unknown;
  readonly values: Readonly<Record<string, string>>;
  readonly sentAt: Date;
}

/** WeChat's subscribe messages, and a record of what became of each. */
export class Messages {
  readonly sent: SentMessage[] = [];
  readonly refused: { readonly openid: unknown; readonly errcode: number }[] = [];
  /** The fields of each template that was chosen in WeChat's console. */
  readonly templates = new Map<unknown, readonly string[]>([
    [TEMPLATE_IDS.decision, ['thing1', 'phrase2', 'thing3', 'time4']],
    [TEMPLATE_IDS.reminder, ['name1', 'thing2', 'date3', 'thing4']],
  ]);
  readonly settings = {
    WECHAT_TEMPLATE_DECISION: `${TEMPLATE_IDS.decision} thing1=subject phrase2=result thing3=note time4=now`,
    WECHAT_TEMPLATE_REMINDER: `${TEMPLATE_IDS.reminder} name1=name thing2=subject date3=date thing4=note`,
  };
  private readonly receiving = new Set<string>();

  constructor(private readonly phones: Phones) {}

  async send(fields: Fields): Promise<Reply> {
    const { touser: openid, page = '', miniprogram_state: state = 'formal', lang = 'zh_CN' } = fields;
    const fail = (errcode: number, detail?: string): Reply => {
      this.refused.push({ openid, errcode });
      return refuse(errcode, detail);
    };
    if (!this.phones.knows(openid)) return fail(40003);
    const templateId = String(fields.template_id);
    const keys = this.templates.get(templateId);
    if (!keys) return fail(40037);
    if (typeof page !== 'string' || page.startsWith('/')) return fail(41030);
    if (!['developer', 'trial', 'formal'].includes(state as string)) return fail(47001);

    const values: Record<string, string> = {};
    for (const key of keys) {
      const value = (fields.data as Record<string, Fields | undefined> | undefined)?.[key]?.value;
      if (!obeysRule(key, value)) return fail(47003, ` data.${key}.value invalid`);
      values[key] = value;
    }
    if (this.receiving.has(openid)) return fail(43108);
    if (!this.phones.spendAcceptance(openid, templateId)) return fail(43101);

    this.receiving.add(openid);
    await sleep(SENDING);
    this.receiving.delete(openid);
    this.sent.push({ openid, templateId, page, state, lang, values, sentAt: new Date() });
    return json({ errcode: 0, errmsg: 'ok' });
  }
}
