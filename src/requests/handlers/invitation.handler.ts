import { Injectable } from '@nestjs/common';
import type { Letter } from '../../platform/mail/letter';
import { DAY } from '../../platform/time';
import { UserSaved } from '../../users/user-events';
import { type ByProof, type RequestHandler, RequestTypes } from '../request-types';
import { AccountRequest } from '../request.entity';
import { PasswordResetHandler } from './password-reset.handler';

export const INVITATION = 'invitation';

/** The link by which someone on an imported list claims their record. */
@Injectable()
export class InvitationHandler implements RequestHandler {
  readonly type = INVITATION;
  readonly lifetime = 30 * DAY;
  readonly isInternal = true;
  readonly proof: ByProof;

  constructor(reset: PasswordResetHandler, types: RequestTypes) {
    types.register(this);
    this.proof = {
      ...reset.proof,
      page: {
        title: { en: 'Claim your account', zh: '认领账号' },
        prompt: { en: 'Choose a password for {email}.', zh: '请为 {email} 设置密码。' },
        button: { en: 'Claim the account', zh: '认领账号' },
        done: {
          en: 'The account is yours. Sign in with your new password.',
          zh: '认领成功，请使用新密码登录。',
        },
        asksPassword: true,
      },
    };
  }

  letter(): Letter {
    return {
      subject: { en: 'Your {org} account is ready', zh: '你的 {orgZh} 账号已创建' },
      paragraphs: [
        {
          en: 'The committee has added this address to its list. Claim the account within 30 days.',
          zh: '{society}已将此邮箱加入名单，请在 30 天内认领账号。',
        },
        {
          en: 'If you use the mini-app already, verify this address there, and the record joins the account that you have.',
          zh: '如果你已在使用小程序，请直接在小程序中验证此邮箱，这条记录会并入你现有的账号。',
        },
      ],
      closing: {
        en: 'If you do not want an account, ignore this mail.',
        zh: '如果你不需要此账号，请忽略此邮件。',
      },
    };
  }

  isOutdated(_request: AccountRequest, change: UserSaved): boolean {
    return change.changed('unclaimed', 'emailKey');
  }
}
