import { secondFactorRequired } from '../http/access-faults';
import type { Notice } from '../http/reply/outcome';
import type { Settings } from '../platform/config/settings';
import type { User } from './user.entity';

/** What needs the member's attention. Read from the account alone, since every `GET /users/me` asks. */
export function noticesFor(user: User, settings: Settings): Notice[] {
  const { email, emailVerified, pendingEmail, news } = user;
  const notices: Notice[] = news && news.until > Date.now() ? [news] : [];
  if (email && !emailVerified) {
    notices.push({
      code: 'email-unconfirmed',
      params: { email },
      message: { en: 'Confirm your address, {email}.', zh: '请验证你的邮箱 {email}。' },
    });
  }
  if (pendingEmail) {
    notices.push({
      code: 'email-change-pending',
      params: { email: pendingEmail },
      message: { en: 'Confirm your new address, {email}.', zh: '请验证你的新邮箱 {email}。' },
    });
  }
  if (owesSecondFactor(user, settings)) notices.push(secondFactorRequired);
  return notices;
}

export function owesSecondFactor(
  { role, hasSecondFactor }: User,
  { staffNeedSecondFactor }: Settings,
): boolean {
  return staffNeedSecondFactor && role !== 'member' && !hasSecondFactor;
}
