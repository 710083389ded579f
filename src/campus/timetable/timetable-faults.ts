import type { Fault } from '../../platform/errors/failure';
import { conflict, invalid, unavailable } from '../../platform/errors/faults';
import type { Text } from '../../platform/translations/text';
import type { SourceProblem } from '../../upstream/ucl/source-problem';
import type { Source } from './timetable.entity';

export const verificationRequired: Fault = {
  kind: 'forbidden',
  code: 'ucl-verification-required',
  message: {
    en: 'Verify your UCL address first. A verification lasts a year.',
    zh: '请先验证你的 UCL 邮箱，验证有效期为一年。',
  },
};

export const noSource = conflict('no-timetable-source', {
  en: 'Add your timetable first: at timetable.ucl.ac.uk choose “Subscribe”, and paste the link here.',
  zh: '请先添加课表：在 timetable.ucl.ac.uk 点击“Subscribe”，然后把链接粘贴到这里。',
});

export const REVOKED: Readonly<Record<Source, Fault>> = {
  feed: conflict('timetable-source-revoked', {
    en: 'Your timetable link has stopped working. Copy a new one from timetable.ucl.ac.uk, and paste it here.',
    zh: '你的课表链接已失效，请在 timetable.ucl.ac.uk 复制新的链接并重新粘贴。',
  }),
  'ucl-api': conflict('timetable-source-revoked', {
    en: 'UCL API no longer lets us read your timetable. Link it again, or paste your calendar link.',
    zh: 'UCL API 的授权已失效，请重新绑定，或粘贴你的课表订阅链接。',
  }),
};

export const uclDown = unavailable({
  en: 'UCL is not answering. Try again later.',
  zh: 'UCL 的服务暂时不可用，请稍后再试。',
});

const badLink = (message: Text): Fault => invalid('url', message, { resource: 'Timetable', field: 'url' });

/** What a student is told when a link fails its check. */
export const REFUSALS: Readonly<Record<SourceProblem['reason'], Fault>> = {
  outage: uclDown,
  'not-allowed': badLink({
    en: 'This is not a UCL timetable link: it must lead to {origins} and stay there.',
    zh: '这不是 UCL 的课表链接：链接必须指向 {origins}，且不能跳转到其他网站。',
  }),
  revoked: badLink({
    en: 'UCL does not know this link. Copy it again, whole.',
    zh: 'UCL 无法识别此链接，请重新完整复制。',
  }),
  'not-a-calendar': badLink({
    en: 'This link is not a calendar. Use the one behind “Subscribe”, not the address of the timetable page.',
    zh: '此链接不是日历。请使用“Subscribe”给出的链接，而不是课表网页的地址。',
  }),
  'too-large': badLink({
    en: 'This calendar is over the limit of 2 MB or 10,000 events, or repeats in a way that cannot be worked out.',
    zh: '此日历超过 2 MB 或 10,000 个事件的上限，或其重复规则无法计算。',
  }),
};
