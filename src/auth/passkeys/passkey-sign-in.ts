import { Injectable } from '@nestjs/common';
import type { AuthenticationResponseJSON } from '@simplewebauthn/server';
import { DataSource } from 'typeorm';
import type { Visitor } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import type { Fault } from '../../platform/errors/failure';
import { HOUR } from '../../platform/time';
import { LockoutService } from '../lockout/lockout.service';
import type { Claim } from '../sign-in/claim';
import { wrongPassword } from '../sign-in/sign-in-faults';
import { SignInService } from '../sign-in/sign-in.service';
import { type TicketBook, Tickets } from '../tickets/tickets';
import { Passkey } from './passkey.entity';
import { relyingParty } from './relying-party';

const wrongPasskey: Fault = {
  ...wrongPassword,
  message: {
    en: 'That passkey does not belong to an account here. Sign in another way.',
    zh: '此通行密钥未绑定任何账号，请换一种方式登录。',
  },
};

/** Signing a browser in with a passkey. Each challenge works once, and only for the sign-in that asked for it. */
@Injectable()
export class PasskeySignIn {
  private readonly challenges: TicketBook<object>;

  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly lockout: LockoutService,
    private readonly signIn: SignInService,
    tickets: Tickets,
  ) {
    // Autofill waits for as long as the page is open.
    this.challenges = tickets.book('passkey', HOUR);
  }

  async options(signInId: string): Promise<object> {
    const { library, id } = await relyingParty(this.settings);
    const options = await library.generateAuthenticationOptions({ rpID: id, userVerification: 'preferred' });
    await this.challenges.put(`${signInId} ${options.challenge}`, {});
    return options;
  }

  async claim(visitor: Visitor, signInId: string, json: string): Promise<Claim> {
    const { library, id, origin } = await relyingParty(this.settings);
    // Before the passkey is read, so that a recovery that removes it meanwhile also voids this sign-in.
    const takenAt = Date.now();
    const response = parse(json);
    const passkey =
      response && (await this.database.manager.findOneBy(Passkey, { credentialId: response.id }));
    const verdict =
      passkey &&
      (await library
        .verifyAuthenticationResponse({
          response,
          credential: {
            id: passkey.credentialId,
            publicKey: new Uint8Array(passkey.publicKey),
            counter: Number(passkey.counter),
          },
          expectedChallenge: async (challenge) =>
            (await this.challenges.take(`${signInId} ${challenge}`)) !== null,
          expectedOrigin: origin,
          expectedRPID: id,
          requireUserVerification: false,
        })
        .catch(() => null));
    if (!passkey || !verdict?.verified)
      return this.signIn.refuse({
        attempt: this.lockout.attempt(visitor, null),
        method: 'passkey',
        refusal: wrongPasskey,
      });
    const { newCounter, userVerified } = verdict.authenticationInfo;
    await this.database.manager.update(
      Passkey,
      { id: passkey.id },
      { counter: String(newCounter), lastUsedAt: new Date() },
    );
    return {
      ...this.signIn.claimByProof(visitor, passkey.userId, 'passkey'),
      refusal: wrongPasskey,
      takenAt,
      isMultiFactor: userVerified,
    };
  }
}

function parse(json: string): AuthenticationResponseJSON | null {
  try {
    const response = JSON.parse(json) as AuthenticationResponseJSON;
    return typeof response.id === 'string' && /^[\w-]+$/.test(response.id) ? response : null;
  } catch {
    return null;
  }
}
