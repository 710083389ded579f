import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { RoundTripsService } from '../../auth/providers/round-trips.service';
import { BareEndpoint } from '../../http/endpoint';
import { GuardedForm, Typed } from '../../http/pages/browsers';
import { CurrentPage, PageWriter } from '../../http/pages/page';
import { AddressPromptService } from './address-prompt.service';
import { BrowserSignInService } from './browser-sign-in.service';
import { InteractionsService } from './interactions.service';
import { PromptsService } from './prompts.service';
import { forgotScreen, registerScreen } from './screens';

class Form extends GuardedForm {
  @Typed() login?: string;
  @Typed() password?: string;
  @Typed() otp?: string;
  @Typed() email?: string;
  @Typed() name?: string;
  @Typed() surname?: string;
  @Typed() request?: string;
  @Typed() code?: string;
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
  ) {}

  @Get()
  @Page()
  async ask(@CurrentPage() page: PageWriter): Promise<string> {
    return this.prompts.ask(await this.interactions.visit(page));
  }

  @Post('password')
  @Page()
  async password(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.signIn.withPassword(await this.interactions.visit(page, form), form.login, form.password);
  }

  @Post('second-factor')
  @Page()
  async secondFactor(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.signIn.resume(await this.interactions.visit(page, form), form.otp ?? '');
  }

  @Get('register')
  @Page()
  async showRegistration(@CurrentPage() page: PageWriter): Promise<string> {
    return (await this.interactions.visit(page)).show(registerScreen);
  }

  @Post('register')
  @Page()
  async register(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    const { email, password, name, surname } = form;
    return this.signIn.register(await this.interactions.visit(page, form), {
      email,
      password,
      name,
      surname,
    });
  }

  @Get('forgot')
  @Page()
  async showReset(@CurrentPage() page: PageWriter): Promise<string> {
    return (await this.interactions.visit(page)).show(forgotScreen);
  }

  @Post('forgot')
  @Page()
  async askForReset(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.signIn.askForReset(await this.interactions.visit(page, form), form.email);
  }

  @Post('scan')
  @Page()
  async showScan(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.signIn.offerScan(await this.interactions.visit(page, form));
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
  @Page()
  async depart(
    @CurrentPage() page: PageWriter,
    @Param('name') name: string,
    @Body() form: Form,
  ): Promise<string> {
    const { browser, interaction } = await this.interactions.visit(page, form);
    return page.redirect(await this.trips.beginSignIn(name, browser, interaction.uid));
  }

  @Get('continue')
  @Page()
  async resume(@CurrentPage() page: PageWriter): Promise<string> {
    return this.signIn.resume(await this.interactions.visit(page));
  }

  @Post('keep-account')
  @Page()
  async keepAccount(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return (await this.interactions.visit(page, form)).finish({ select_account: {} });
  }

  @Post('address')
  @Page()
  async addAddress(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.addresses.send(await this.interactions.visit(page, form), form.email);
  }

  @Post('address-code')
  @Page()
  async confirmAddress(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.addresses.confirm(await this.interactions.visit(page, form), form);
  }

  @Post('consent')
  @Page()
  async allow(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.prompts.allow(await this.interactions.visit(page, form));
  }

  @Post('cancel')
  @Page()
  async cancel(@CurrentPage() page: PageWriter, @Body() form: Form): Promise<string> {
    return this.prompts.refuse(await this.interactions.visit(page, form));
  }
}
