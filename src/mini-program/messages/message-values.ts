import type { Filling, MessageTemplate, SlotKind } from '../../platform/config/message-template';
import { hasHan } from '../../platform/text/pinyin';
import { inLondon } from '../../platform/time';
import { languageOf, type Params, type Text } from '../../platform/translations/text';
import { fullName, User } from '../../users/user.entity';

/** In UTF-16 units, the strictest way that WeChat may count an emoji. */
function cut(text: string, most: number): string {
  if (text.length <= most) return text;
  return `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** A value as WeChat allows it in that kind of field. One that breaks a rule, or is empty, fails the whole message. */
function fitted(kind: SlotKind, given: string): string {
  const text = given
    .toWellFormed()
    .replace(/[\p{Cc}\p{Cf}\s]+/gu, ' ')
    .trim();
  if (kind === 'thing') return cut(text, 20) || '-';
  if (kind !== 'name') return text;
  // Decomposed first, so that José becomes Jose.
  const letters = text
    .normalize('NFKD')
    .replace(/[^\u4e00-\u9fffA-Za-z ]/g, '')
    .trim();
  return letters.slice(0, hasHan(letters) ? 10 : 20).trim() || '同学';
}

const approved = {
  subject: { en: 'Membership request', zh: '入会申请' },
  result: { en: 'Approved', zh: '已通过' },
  note: { en: 'Your card is ready', zh: '会员卡已可使用' },
};
const lapsing = {
  result: { en: 'Lapses soon', zh: '即将到期' },
  note: { en: 'Renew it in the app', zh: '请在小程序中及时续期' },
};

/** By the notification's code. Others are not sent this way. */
export const MESSAGES: Readonly<
  Record<string, { kind: 'decision' | 'reminder' } & Record<'subject' | 'result' | 'note', Text>>
> = {
  'upgrade-approved': { kind: 'decision', ...approved },
  'upgrade-rejected': {
    kind: 'decision',
    ...approved,
    result: { en: 'Not approved', zh: '未通过' },
    note: { en: 'See the app for more', zh: '详情请在小程序中查看' },
  },
  'membership-expiring': { kind: 'reminder', subject: { en: 'Membership', zh: '会员资格' }, ...lapsing },
  'ucl-expiring': { kind: 'reminder', subject: { en: 'UCL verification', zh: 'UCL 验证' }, ...lapsing },
};

export function messageValues(
  { fields }: MessageTemplate,
  code: string,
  params: Params,
  user: User,
): Record<string, string> {
  const language = languageOf(user.locale) ?? 'en';
  const { subject, result, note } = MESSAGES[code]!;
  const now = inLondon(new Date());
  const fillings = (kind: SlotKind): Record<Filling, string> => ({
    subject: subject[language],
    // A phrase must be Chinese.
    result: result[kind === 'phrase' ? 'zh' : language],
    note: String(params.reason || note[language]),
    tier: String(params[language === 'zh' ? 'tierZh' : 'tier'] ?? ''),
    name: fullName(user) ?? '',
    date: String(params.date || now.toISODate()) + (kind === 'time' ? ' 23:59' : ''),
    now: now.toFormat('yyyy-MM-dd HH:mm'),
  });
  return Object.fromEntries(
    fields.map(({ key, kind, filling }) => [key, fitted(kind, fillings(kind)[filling])]),
  );
}
