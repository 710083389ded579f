import type { Notice } from '../http/reply/outcome';
import type { User } from './user.entity';

/** What needs the member's attention. Read from the account alone, since every `GET /users/me` asks. */
export function noticesFor({ email, emailVerified, pendingEmail, news }: User): Notice[] {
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
  return notices;
}
