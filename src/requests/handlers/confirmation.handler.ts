import { Injectable } from '@nestjs/common';
import { Failure } from '../../platform/errors/failure';
import { conflict, invalid } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import type { Letter } from '../../platform/mail/letter';
import { DAY } from '../../platform/time';
import { ACCEPTED } from '../../users/credentials/placed-address';
import { objectionTo } from '../../users/credentials/policy';
import { fold } from '../../users/lookup-keys';
import { AddressProven, UserSaved } from '../../users/user-events';
import type { User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { OpeningService } from '../opening.service';
import { type ByProof, type RequestHandler, RequestTypes, type Terms } from '../request-types';
import type { NewRequest } from '../request.dto';
import type { AccountRequest } from '../request.entity';

export const nothingToConfirm = conflict('nothing-to-confirm', {
  en: 'This account has no address that awaits confirmation.',
  zh: '该账号没有待验证的邮箱。',
});

const otherAddress = invalid(
  'invalid',
  {
    en: 'This is not the address that awaits confirmation. Change it on the account first.',
    zh: '这不是待验证的邮箱，请先在账号中修改邮箱。',
  },
  { resource: 'Request', field: 'email' },
);

function unconfirmedAddress(user: User | null): string | null {
  return user?.pendingEmail ?? (user && !user.emailVerified ? user.email : null);
}

function keyOf(address: string | null): string | null {
  return address && fold(address);
}

@Injectable()
export class ConfirmationHandler implements RequestHandler {
  readonly type = 'confirmation';
  readonly lifetime = 3 * DAY;
  readonly proof: ByProof = {
    page: {
      title: { en: 'Confirm your address', zh: '验证邮箱' },
      prompt: { en: 'Use {email} for your {org} account?', zh: '确认将 {email} 用于你的 {orgZh} 账号吗？' },
      button: { en: 'Confirm', zh: '确认' },
      doneAlready: { en: 'Already confirmed', zh: '邮箱已验证' },
      done: { en: 'Your address is confirmed. You can close this page.', zh: '邮箱已验证，可以关闭此页面。' },
    },
    complete: async ({ tx, actor, user }) => {
      const email = unconfirmedAddress(user);
      if (!email) throw new Failure(nothingToConfirm);
      await this.events.publish(tx, new AddressProven(actor, user.id, email));
      await this.users.update(tx, actor, await this.users.lock(tx, user.id), {
        email,
        emailVerified: true,
        pendingEmail: null,
        ...(!objectionTo(actor, 'accept-address', user.id) && ACCEPTED),
      });
    },
  };

  constructor(
    private readonly users: UsersService,
    types: RequestTypes,
    opening: OpeningService,
    private readonly events: Events,
  ) {
    types.register(this);
    events.on(UserSaved, async (tx, { actor, before, after }) => {
      const email = unconfirmedAddress(after);
      if (email && keyOf(email) !== keyOf(unconfirmedAddress(before)))
        await opening.open(tx, actor, this, after, { email });
    });
  }

  terms(user: User, input: NewRequest): Terms {
    const email = unconfirmedAddress(user);
    if (!email) throw new Failure(nothingToConfirm);
    if (input.email && fold(input.email) !== fold(email)) throw new Failure(otherAddress);
    return { email };
  }

  // It names nobody: until it is confirmed, the address may be a stranger's and the name an advertisement.
  letter(): Letter {
    return {
      subject: { en: 'Confirm your address for {org}', zh: '请验证你的 {orgZh} 账号邮箱' },
      paragraphs: [
        {
          en: 'This address was given for an account at {org}. If that was you, confirm it within three days.',
          zh: '有人将此邮箱用于 {orgZh} 账号。如果是你本人，请在三天内完成验证。',
        },
      ],
    };
  }

  isOutdated(request: AccountRequest, change: UserSaved): boolean {
    return request.emailKey !== keyOf(unconfirmedAddress(change.after));
  }
}
