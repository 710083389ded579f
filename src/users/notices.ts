import { secondFactorRequired } from '../http/access-faults';
import type { Notice } from '../http/reply/outcome';
import type { Settings } from '../platform/config/settings';
import { DAY, fromNow } from '../platform/time';
import { isUclVerified, type User } from './user.entity';

const UCL_WARNING = 30 * DAY;

const uclExpiring: Notice = {
  code: 'ucl-expiring',
  message: {
    en: 'Your UCL verification lapses within 30 days. Verify your UCL address again.',
    zh: '你的 UCL 验证将在 30 天内到期，请重新验证 UCL 邮箱。',
  },
};

const contentPending: Notice = {
  code: 'content-pending',
  message: {
    en: 'Others will see your new name or avatar once it has been checked.',
    zh: '你的新名字或头像通过审核后，其他人才能看到。',
  },
};

const uclExpired: Notice = {
  code: 'ucl-expired',
  message: {
    en: 'Your UCL verification has lapsed. Verify your UCL address again.',
    zh: '你的 UCL 验证已过期，请重新验证 UCL 邮箱。',
  },
};

/** What needs the member's attention. Read from the account alone, since every `GET /users/me` asks. */
export function noticesFor(user: User, isRoleWithheld: boolean): Notice[] {
  const { email, emailVerified, pendingEmail, news } = user;
  const notices: Notice[] = news && news.until > Date.now() ? [news] : [];
  if (email && !emailVerified) {
    notices.push({
      code: 'email-unconfirmed',
      params: { email },
      message: { en: 'Confirm your address, {email}.', zh: '请验证你的邮箱 {email}。' },
    });
  }
  if (email && user.emailPlacedBy) {
    notices.push({
      code: 'email-unaccepted',
      params: { email },
      message: {
        en: 'The committee put {email} on your account. Accept it if it is yours, or refuse it.',
        zh: '工作人员为你的账号添加了邮箱 {email}。如果是你的邮箱请接受，否则请拒绝。',
      },
    });
  }
  if (pendingEmail) {
    notices.push({
      code: 'email-change-pending',
      params: { email: pendingEmail },
      message: { en: 'Confirm your new address, {email}.', zh: '请验证你的新邮箱 {email}。' },
    });
  }
  if (user.uclExpiresAt && user.uclExpiresAt < fromNow(UCL_WARNING))
    notices.push(isUclVerified(user) ? uclExpiring : uclExpired);
  if (user.withheld.length > 0) notices.push(contentPending);
  if (isRoleWithheld) notices.push(secondFactorRequired);
  return notices;
}

export function owesSecondFactor(
  { role, hasSecondFactor }: User,
  { staffNeedSecondFactor }: Settings,
): boolean {
  return staffNeedSecondFactor && role !== 'member' && !hasSecondFactor;
}
