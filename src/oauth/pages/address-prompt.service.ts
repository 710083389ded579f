import { Injectable } from '@nestjs/common';
import { validated } from '../../http/input/validation.pipe';
import { reauthenticationRequired } from '../../platform/access/actor';
import { Failure } from '../../platform/errors/failure';
import { SECOND } from '../../platform/time';
import { OpeningService } from '../../requests/opening.service';
import { ProofsService } from '../../requests/proofs.service';
import { Completion } from '../../requests/request.dto';
import { restsOnPlacedAddress } from '../../users/credentials/placed-address';
import { type Member, scopedCredential } from '../../users/member';
import { OwnAccountService } from '../../users/own-account/own-account.service';
import { PlacedAddress } from '../../users/user.dto';
import { User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { firstStepOf } from '../claims/assurance';
import { ProviderService } from '../provider/provider.service';
import { attempt, type Visit } from './interactions.service';
import { addressCodeScreen, addressScreen } from './prompt-screens';

/** For a client with `requireEmail`: has the member add an address and confirm it, by the API's own rules. */
@Injectable()
export class AddressPromptService {
  constructor(
    private readonly oidc: ProviderService,
    private readonly users: UsersService,
    private readonly account: OwnAccountService,
    private readonly opening: OpeningService,
    private readonly proofs: ProofsService,
  ) {}

  /** The mail's link may have been followed meanwhile, on any device. */
  ask(visit: Visit, { email, pendingEmail, emailVerified }: User): Promise<string> | string {
    return emailVerified ? visit.finish({}) : visit.show(addressScreen, { email: pendingEmail ?? email });
  }

  send(visit: Visit, typed?: string): Promise<string> {
    return attempt(visit, addressScreen, { email: typed }, async () => {
      const member = await this.memberOf(visit);
      const { email } = validated(PlacedAddress, { email: typed });
      await this.account.update(member, { email });
      const request = await this.opening.ask(visit.visitor, member, { type: 'confirmation' });
      return visit.show(addressCodeScreen, { email, request: request.id });
    });
  }

  confirm(
    visit: Visit,
    { request = '', email, code }: Partial<Record<'request' | 'email' | 'code', string>>,
  ): Promise<string> {
    return attempt(visit, addressCodeScreen, { email, request }, async () => {
      const member = await this.memberOf(visit);
      if (!member.user.emailVerified)
        await this.proofs.complete(visit.visitor, member, request, validated(Completion, { code }));
      return visit.finish({});
    });
  }

  /** The browser's sign-in as a credential, as recent as it truly is. */
  private async memberOf({ interaction: { prompt, session }, visitor }: Visit): Promise<Member> {
    const browser =
      prompt.name === 'address' &&
      session &&
      (await (await this.oidc.provider()).Session.findByUid(session.uid));
    if (!browser || !browser.accountId) throw new Failure(reauthenticationRequired);
    const user = await this.users.get(browser.accountId);
    return {
      ...scopedCredential(user, `user:${user.id}`, ['requests:write']),
      signedInAt: new Date((browser.loginTs ?? 0) * SECOND),
      isBorrowed: restsOnPlacedAddress(user, firstStepOf(browser.amr)),
      visitor,
    };
  }
}
