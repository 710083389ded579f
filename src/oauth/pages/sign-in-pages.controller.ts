import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { PasskeySignIn } from '../../auth/passkeys/passkey-sign-in';
import { RoundTripsService } from '../../auth/providers/round-trips.service';
import { BareEndpoint } from '../../http/endpoint';
import { GuardedForm, Typed } from '../../http/pages/browsers';
import { FormEndpoint } from '../../http/pages/forms.interceptor';
import { CurrentPage, PageWriter } from '../../http/pages/page';
import { AddressPromptService } from './address-prompt.service';
import { BrowserSignInService } from './browser-sign-in.service';
import { InteractionsService } from './interactions.service';
import { PromptsService } from './prompts.service';
import { forgotScreen, mailCodeScreen, registerScreen } from './screens';

class Form extends GuardedForm {
  @Typed() login?: string;
  @Typed() password?: string;
  @Typed() otp?: string;
  @Typed() email?: string;
  @Typed() name?: string;
  @Typed() surname?: string;
  @Typed() request?: string;
  @Typed() code?: string;
  @Typed(8192) credential?: string;
}

const Page = (): MethodDecorator => BareEndpoint({ access: 'public', page: true });

/** Only the browser that holds a sign-in's cookie can open its pages. */
@Controller('sign-in/:uid')
export class SignInPagesController {
  constructor(
    private readonly interactions: InteractionsService,
    private readonly signIn: BrowserSignInService,
    private readonly prompts: PromptsService,
    private readonly addresses: AddressPromptService,
    private readonly trips: RoundTripsService,
    private readonly passkeys: PasskeySignIn,
  ) {}

  @Get()
  @Page()
  ask(@CurrentPage() page: PageWriter): Promise<string> {
    return this.interactions.during(page, null, (visit) => this.prompts.ask(visit));
  }

  @Post('password')
  @FormEndpoint()
  password(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) =>
      this.signIn.withPassword(visit, form.login, form.password),
    );
  }

  @Post('second-factor')
  @FormEndpoint()
  secondFactor(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => this.signIn.resume(visit, form.otp ?? ''));
  }

  @Get('register')
  @Page()
  showRegistration(@CurrentPage() page: PageWriter): Promise<string> {
    return this.interactions.during(page, null, (visit) => visit.show(registerScreen));
  }

  @Post('register')
  @FormEndpoint()
  register(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => this.signIn.register(visit, form));
  }

  @Get('forgot')
  @Page()
  showReset(@CurrentPage() page: PageWriter): Promise<string> {
    return this.interactions.during(page, null, (visit) => visit.show(forgotScreen));
  }

  @Post('forgot')
  @FormEndpoint()
  askForReset(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => this.signIn.askForReset(visit, form.email));
  }

  @Get('mail-code')
  @Page()
  showMailCode(@CurrentPage() page: PageWriter): Promise<string> {
    return this.interactions.during(page, null, (visit) => visit.show(mailCodeScreen));
  }

  @Post('mail-code')
  @FormEndpoint({ runsAgain: true })
  askForMailCode(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => this.signIn.askForMailCode(visit, form.email));
  }

  @Post('mail-code/sign-in')
  @FormEndpoint()
  withMailCode(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => this.signIn.withMailCode(visit, form));
  }

  @Get('passkey')
  @Page()
  async passkeyOptions(@CurrentPage() page: PageWriter): Promise<object> {
    const { interaction } = await this.interactions.visit(page);
    page.reply.header('cache-control', 'no-store');
    return this.passkeys.options(interaction.uid);
  }

  @Post('passkey')
  @FormEndpoint()
  withPasskey(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => this.signIn.withPasskey(visit, form.credential));
  }

  @Post('scan')
  @FormEndpoint({ runsAgain: true })
  showScan(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => this.signIn.offerScan(visit));
  }

  /** 200 once the mini-app has answered, and 204 until then. */
  @Get('scan')
  @Page()
  async pollScan(@CurrentPage() page: PageWriter): Promise<void> {
    const { interaction } = await this.interactions.visit(page);
    page.reply
      .code((await this.trips.firstSteps.peek(interaction.uid)) ? 200 : 204)
      .header('cache-control', 'no-store');
  }

  @Post('providers/:name')
  @FormEndpoint({ runsAgain: true })
  depart(@CurrentPage() page: PageWriter, @Param('name') name: string, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => this.signIn.depart(visit, name));
  }

  @Get('continue')
  @Page()
  resume(@CurrentPage() page: PageWriter): Promise<string> {
    return this.interactions.during(page, null, (visit) => this.signIn.resume(visit));
  }

  @Post('keep-account')
  @FormEndpoint()
  keepAccount(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => visit.finish({ select_account: {} }));
  }

  @Post('address')
  @FormEndpoint({ runsAgain: true })
  addAddress(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => this.addresses.send(visit, form.email));
  }

  @Post('address-code')
  @FormEndpoint()
  confirmAddress(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => this.addresses.confirm(visit, form));
  }

  @Post('consent')
  @FormEndpoint()
  allow(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => this.prompts.allow(visit));
  }

  @Post('cancel')
  @FormEndpoint()
  cancel(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.interactions.during(page, form, (visit) => this.prompts.refuse(visit));
  }
}
