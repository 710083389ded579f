import { Injectable } from '@nestjs/common';
import { type Notice, Outcome } from '../../http/reply/outcome';
import type { Caller, Visitor } from '../../platform/access/actor';
import { Failure } from '../../platform/errors/failure';
import { badWechatCode } from '../../upstream/wechat/wechat-errors';
import { WechatClient } from '../../upstream/wechat/wechat.client';
import { type Arrival, IdentitiesService } from '../identities/identities.service';
import type { Outsider } from '../identities/identity.entity';
import type { IdentityView } from '../identities/identity.view';
import { LockoutService } from '../lockout/lockout.service';
import type { SignInView } from '../sessions/session.view';
import type { Claim } from '../sign-in/claim';
import { SignInService } from '../sign-in/sign-in.service';
import type { WechatLogin } from './wechat.dto';

const mergeAvailable: Notice = {
  code: 'merge-available',
  message: {
    en: 'Your WeChat also belongs to a second account here. You can merge the two.',
    zh: '你的微信还关联着另一个账号，可以将两个账号合并。',
  },
};

@Injectable()
export class WechatService {
  constructor(
    private readonly wechat: WechatClient,
    private readonly identities: IdentitiesService,
    private readonly lockout: LockoutService,
    private readonly signIn: SignInService,
  ) {}

  async claimByCode(
    visitor: Visitor,
    { code, otp }: WechatLogin,
  ): Promise<{ claim: Claim; arrival: Arrival }> {
    // A code cannot be guessed at an account, so only the client and its address are counted.
    const attempt = this.lockout.attempt(visitor, null);
    await this.lockout.refuseIfLocked(attempt);
    const outsider = await this.identify(code).catch((error: unknown) => {
      if (error instanceof Failure && error.has(badWechatCode))
        return this.signIn.refuse({ attempt, method: 'wechat', refusal: badWechatCode });
      throw error;
    });

    const arrival = await this.identities.arrive(visitor, outsider);
    return { claim: this.signIn.claimByProof(visitor, arrival.userId, 'wechat', otp), arrival };
  }

  async signInWithCode(visitor: Visitor, login: WechatLogin): Promise<Outcome<SignInView>> {
    const { claim, arrival } = await this.claimByCode(visitor, login);
    const { userId, isNew, hasOtherAccount } = arrival;
    const session = await this.signIn.openSession(claim);
    return new Outcome(
      session,
      isNew
        ? { status: 201, location: `/users/${userId}` }
        : { notices: hasOtherAccount ? [mergeAvailable] : [] },
    );
  }

  async link(caller: Caller, code: string): Promise<Outcome<IdentityView>> {
    return this.identities.link(caller, await this.identify(code));
  }

  private async identify(code: string): Promise<Outsider> {
    const { appId, openId, unionId } = await this.wechat.exchangeLoginCode(code);
    return { provider: 'wechat', appId, subject: openId, unionId };
  }
}
