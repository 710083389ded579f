import { Injectable } from '@nestjs/common';
import { MailboxProofService } from '../../auth/mailbox-proof.service';
import { hashNewPassword } from '../../auth/passwords/password-hash';
import { Failure } from '../../platform/errors/failure';
import { required } from '../../platform/errors/faults';
import type { Letter } from '../../platform/mail/letter';
import { HOUR } from '../../platform/time';
import type { UserSaved } from '../../users/user-events';
import { type ByProof, type OpenRequest, type RequestHandler, RequestTypes } from '../request-types';
import type { AccountRequest } from '../request.entity';

@Injectable()
export class PasswordResetHandler implements RequestHandler {
  readonly type = 'passwordreset';
  readonly lifetime = 2 * HOUR;
  readonly proof: ByProof = {
    page: {
      title: { en: 'Choose a new password', zh: '设置新密码' },
      prompt: { en: 'This signs {email} out everywhere.', zh: '设置后，{email} 在所有设备上都会退出登录。' },
      button: { en: 'Set the password', zh: '确认设置' },
      done: { en: 'Your password is changed. Sign in with it now.', zh: '密码已修改，请使用新密码登录。' },
      asksPassword: true,
    },
    complete: (open, { password }) => this.reset(open, password),
  };

  constructor(
    private readonly mailbox: MailboxProofService,
    types: RequestTypes,
  ) {
    types.register(this);
  }

  letter(): Letter {
    return {
      subject: { en: 'Reset your {org} password', zh: '重置你的 {orgZh} 密码' },
      paragraphs: [
        {
          en: 'Someone asked to reset the password of your {org} account. The link works once, for two hours.',
          zh: '有人申请重置你的 {orgZh} 账号密码。链接在两小时内有效，且只能使用一次。',
        },
      ],
    };
  }

  isOutdated(_request: AccountRequest, change: UserSaved): boolean {
    return change.changed('passwordHash', 'emailKey');
  }

  private async reset({ tx, actor, user }: OpenRequest, password: string | undefined): Promise<void> {
    if (password === undefined) throw new Failure({ ...required, resource: 'Request', field: 'password' });
    const passwordHash = await hashNewPassword(password, user);
    await this.mailbox.accept(tx, actor, user, { passwordHash, pendingEmail: null });
  }
}
