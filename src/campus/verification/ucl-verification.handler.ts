import { Injectable } from '@nestjs/common';
import { Failure } from '../../platform/errors/failure';
import { required } from '../../platform/errors/faults';
import type { Letter } from '../../platform/mail/letter';
import { DAY } from '../../platform/time';
import { type ByProof, type RequestHandler, RequestTypes, type Terms } from '../../requests/request-types';
import type { NewRequest } from '../../requests/request.dto';
import type { User } from '../../users/user.entity';
import { VerificationsService } from './verifications.service';

@Injectable()
export class UclVerificationHandler implements RequestHandler {
  readonly type = 'uclverification';
  readonly lifetime = DAY;
  readonly proof: ByProof = {
    page: {
      title: { en: 'Verify that you are at UCL', zh: '验证 UCL 身份' },
      prompt: {
        en: 'Let {email} verify the {org} account {account}? Stop here if that account is not yours.',
        zh: '确认用 {email} 验证 {orgZh} 账号 {account} 吗？如果这不是你的账号，请不要继续。',
      },
      button: { en: 'Verify', zh: '确认验证' },
      doneAlready: { en: 'Already confirmed', zh: '已完成验证' },
      done: {
        en: 'You are verified for a year. You can go back to the mini-app.',
        zh: '验证成功，有效期一年。可以返回小程序了。',
      },
    },
    complete: ({ tx, actor, user, request }) =>
      this.verifications.grant(tx, actor, user.id, this.verifications.uclAddress(request.email ?? '')),
  };

  constructor(
    private readonly verifications: VerificationsService,
    types: RequestTypes,
  ) {
    types.register(this);
  }

  terms(_user: User, { email }: NewRequest): Terms {
    if (!email) throw new Failure({ ...required, resource: 'Request', field: 'email' });
    return { email: this.verifications.uclAddress(email) };
  }

  letter(): Letter {
    return {
      subject: { en: 'Verify your UCL address for {org}', zh: '请验证你的 UCL 邮箱' },
      paragraphs: [
        {
          en: 'Someone gave this address to show {org} that they are at UCL. If that was you, verify it within a day.',
          zh: '有人使用此邮箱向 {orgZh} 验证 UCL 身份。如果是你本人，请在一天内完成验证。',
        },
      ],
    };
  }
}
