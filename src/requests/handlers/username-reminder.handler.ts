import { Injectable } from '@nestjs/common';
import type { Letter } from '../../platform/mail/letter';
import { HOUR } from '../../platform/time';
import type { User } from '../../users/user.entity';
import { type RequestHandler, RequestTypes } from '../request-types';

@Injectable()
export class UsernameReminderHandler implements RequestHandler {
  readonly type = 'usernamereminder';
  readonly lifetime = HOUR;

  constructor(types: RequestTypes) {
    types.register(this);
  }

  letter({ username }: Pick<User, 'username'>): Letter {
    return {
      subject: { en: 'Your {org} username', zh: '你的 {orgZh} 用户名' },
      paragraphs: [
        username
          ? {
              en: 'Your username is {username}. You can also sign in with this address.',
              zh: '你的用户名是 {username}，也可以使用此邮箱登录。',
            }
          : {
              en: 'Your account has no username. Sign in with this address.',
              zh: '你的账号没有设置用户名，请使用此邮箱登录。',
            },
      ],
      params: { username: username ?? '' },
    };
  }
}
