import { Injectable } from '@nestjs/common';
import { isVoided } from '../../auth/in-flight/in-flight';
import { PasskeySignIn } from '../../auth/passkeys/passkey-sign-in';
import { RoundTripsService } from '../../auth/providers/round-trips.service';
import { noSuchScan, ScansService } from '../../auth/scans/scans.service';
import type { Claim } from '../../auth/sign-in/claim';
import { RegistrationService } from '../../auth/sign-in/registration.service';
import { otpRequired } from '../../auth/sign-in/sign-in-faults';
import { Login, Registration } from '../../auth/sign-in/sign-in.dto';
import { SignInService } from '../../auth/sign-in/sign-in.service';
import { validated } from '../../http/input/validation.pipe';
import { Failure, type Fault } from '../../platform/errors/failure';
import { fromNow, MINUTE, SECOND } from '../../platform/time';
import { languageOf } from '../../platform/translations/text';
import { MailCodeLogin, NewMailCode } from '../../requests/mail-codes/mail-code.dto';
import { MailCodesService } from '../../requests/mail-codes/mail-codes.service';
import { OpeningService } from '../../requests/opening.service';
import { NewRequest } from '../../requests/request.dto';
import { OwnAccountService } from '../../users/own-account/own-account.service';
import { User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { assuranceOf } from '../claims/assurance';
import { attempt, type Visit } from './interactions.service';
import {
  forgotScreen,
  mailCodeScreen,
  registerScreen,
  scanScreen,
  secondFactorScreen,
  signInScreen,
  typeCodeScreen,
} from './screens';

const nothingPending: Fault = {
  ...noSuchScan,
  message: { en: 'Nothing was confirmed in time. Sign in again.', zh: '尚未确认或已超时，请重新登录。' },
};

/** The ways through the sign-in pages. All of them use the API's own services, and so its lockout. */
@Injectable()
export class BrowserSignInService {
  constructor(
    private readonly signIn: SignInService,
    private readonly registration: RegistrationService,
    private readonly trips: RoundTripsService,
    private readonly scans: ScansService,
    private readonly opening: OpeningService,
    private readonly users: UsersService,
    private readonly account: OwnAccountService,
    private readonly mailCodes: MailCodesService,
    private readonly passkeys: PasskeySignIn,
  ) {}

  withPassword(visit: Visit, login?: string, password?: string): Promise<string> {
    return attempt(visit, signInScreen, { login }, async () =>
      this.enter(visit, await this.signIn.claimByLogin(visit.visitor, validated(Login, { login, password }))),
    );
  }

  register(
    visit: Visit,
    { password, email, name, surname }: Partial<Record<'email' | 'password' | 'name' | 'surname', string>>,
  ): Promise<string> {
    const typed = { email, name, surname };
    return attempt(visit, registerScreen, typed, async () => {
      await this.registration.register(
        { visitor: visit.visitor },
        validated(Registration, { ...typed, password }),
      );
      return this.withPassword(visit, typed.email, password);
    });
  }

  askForReset(visit: Visit, email?: string): Promise<string> {
    return attempt(visit, forgotScreen, { email }, async () => {
      await this.opening.ask(visit.visitor, null, validated(NewRequest, { type: 'passwordreset', email }));
      return visit.show(forgotScreen, { email, isSent: true });
    });
  }

  askForMailCode(visit: Visit, typed?: string): Promise<string> {
    return attempt(visit, mailCodeScreen, { email: typed }, async () => {
      const { email } = validated(NewMailCode, { email: typed });
      return visit.show(typeCodeScreen, {
        email,
        request: (await this.mailCodes.send(visit.visitor, email)).id,
      });
    });
  }

  withMailCode(
    visit: Visit,
    { request = '', email, code }: Partial<Record<'request' | 'email' | 'code', string>>,
  ): Promise<string> {
    return attempt(visit, typeCodeScreen, { email, request }, async () =>
      this.enter(
        visit,
        await this.mailCodes.spentClaim(visit.visitor, request, validated(MailCodeLogin, { code })),
      ),
    );
  }

  withPasskey(visit: Visit, credential = ''): Promise<string> {
    return attempt(visit, signInScreen, {}, async () =>
      this.enter(visit, await this.passkeys.claim(visit.visitor, visit.interaction.uid, credential)),
    );
  }

  async depart({ page, browser, interaction }: Visit, provider: string): Promise<string> {
    return page.redirect(await this.trips.beginSignIn(provider, browser, interaction.uid));
  }

  async offerScan(visit: Visit): Promise<string> {
    const { visitor } = visit.page;
    try {
      return visit.show(scanScreen, await this.scans.begin(visitor, visit.interaction.uid, visit.asker));
    } catch (error) {
      return visit.show(signInScreen, {}, new Failure(this.trips.refusalFor(visitor, error).refusal));
    }
  }

  /** Goes on from a first step that is done: a scan, another provider, or a password that awaits its second factor. */
  async resume(visit: Visit, otp?: string): Promise<string> {
    const step = await this.trips.firstSteps.peek(visit.interaction.uid);
    if (!step || 'refusal' in step) {
      await this.trips.firstSteps.take(visit.interaction.uid);
      return visit.show(signInScreen, {}, new Failure(step?.refusal ?? nothingPending));
    }
    return attempt(visit, otp === undefined ? signInScreen : secondFactorScreen, {}, async () => {
      const claim = this.signIn.claimByProof(visit.visitor, step.userId, step.method, otp);
      return this.enter(visit, { ...claim, takenAt: step.takenAt, refusal: nothingPending });
    });
  }

  /** A choice on these pages becomes the account's language. So does a site's wish, for an account that a provider has just made. */
  private async followLanguage({ page, visitor }: Visit, user: User): Promise<void> {
    const isMeant =
      page.chosen !== undefined || (!user.passwordHash && !user.email && user.createdAt > fromNow(-MINUTE));
    if (isMeant && languageOf(user.locale) !== visitor.language)
      await this.account.setLanguage(visitor, user.id);
  }

  private async enter(visit: Visit, claim: Claim): Promise<string> {
    const { uid } = visit.interaction;
    const { takenAt = claim.attempt.startedAt } = claim;
    try {
      const user = await this.signIn.admit(claim);
      await this.followLanguage(visit, user);
      await this.trips.firstSteps.take(uid);
      const onward = await visit.finish({
        login: { accountId: user.id, ts: Math.floor(Date.now() / SECOND), ...assuranceOf(claim, user) },
        select_account: {},
      });
      // A voiding between the verdict and now found nothing to remove.
      if (isVoided(await this.users.get(user.id), takenAt))
        return await visit.finish({ error: 'login_required' });
      return onward;
    } catch (error) {
      if (!(error instanceof Failure && error.has(otpRequired) && claim.proven)) throw error;
      await this.trips.firstSteps.put(uid, {
        userId: claim.proven.id,
        takenAt,
        method: claim.method,
      });
      return visit.show(secondFactorScreen);
    }
  }
}
