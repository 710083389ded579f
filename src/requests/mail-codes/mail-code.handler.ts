import { Injectable } from '@nestjs/common';
import type { Letter } from '../../platform/mail/letter';
import { UserSaved } from '../../users/user-events';
import { CODE_LIFETIME } from '../request-secrets';
import { type RequestHandler, RequestTypes } from '../request-types';
import { AccountRequest } from '../request.entity';

export const MAIL_CODE = 'mailcode';

@Injectable()
export class MailCodeHandler implements RequestHandler {
  readonly type = MAIL_CODE;
  readonly lifetime = CODE_LIFETIME;
  readonly isInternal = true;
  readonly signsIn = true;

  constructor(types: RequestTypes) {
    types.register(this);
  }

  letter(): Letter {
    return {
      subject: { en: 'Your {org} sign-in code', zh: '你的 {orgZh} 登录验证码' },
      paragraphs: [
        {
          en: 'This code signs in to your account once, within 15 minutes. Give it to nobody.',
          zh: '此验证码可用于登录你的账号，15 分钟内有效，只能使用一次。请勿告诉任何人。',
        },
      ],
    };
  }

  isOutdated(_request: AccountRequest, change: UserSaved): boolean {
    return change.changed('emailKey');
  }
}
