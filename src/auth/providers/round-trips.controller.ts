import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import { BareEndpoint, CurrentCaller, Endpoint } from '../../http/endpoint';
import { Browsers, GuardedForm, Typed } from '../../http/pages/browsers';
import { FormEndpoint } from '../../http/pages/forms.interceptor';
import { CurrentPage, PageWriter, template, TO_ACCOUNT } from '../../http/pages/page';
import type { Caller } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import { notConfigured } from '../../platform/errors/faults';
import { displayName } from '../../users/user.entity';
import { LinkView } from './link.view';
import { noSuchProvider } from './providers';
import { RoundTripsService } from './round-trips.service';

class LinkForm extends GuardedForm {
  @Typed() token?: string;
}

class Callback extends GuardedForm {
  @Typed() state?: string;
  @Typed() code?: string;
}

const confirmation = template(`<p>{{say lead}}</p><p><b>{{account}}</b></p><p>{{say warning}}</p>
<form method="post"><input type="hidden" name="csrf" value="{{csrf}}"><button>{{say button}}</button></form>`);

const linked = template('<p role="status">{{say done}}</p>');

const WORDS = {
  lead: {
    en: 'You are about to link your {provider} account to this {org} account:',
    zh: '你即将把 {provider} 账号绑定到以下 {orgZh} 账号：',
  },
  warning: {
    en: 'If that is not your account, or someone sent you this link, stop here.',
    zh: '如果这不是你的账号，或此链接是别人发给你的，请不要继续。',
  },
  button: { en: 'Continue to {provider}', zh: '前往 {provider}' },
  done: { en: 'You can close this page and go back to the app.', zh: '可以关闭此页面并返回应用。' },
};

@ApiTags('auth')
@Controller()
export class RoundTripsController {
  constructor(
    private readonly trips: RoundTripsService,
    private readonly browsers: Browsers,
    private readonly settings: Settings,
  ) {}

  // OpenAPI allows one name for a path's parameter, and the other methods here take an identity's id.
  @Post('users/me/identities/:id')
  @ApiParam({
    name: 'id',
    description: 'The provider: `wechat-web`, `wechat-service`, `facebook` or `ucl`.',
    example: 'facebook',
  })
  @Endpoint({
    id: 'linkInBrowser',
    summary: { en: 'Get a link that links another provider', zh: '获取绑定其他登录方式的链接' },
    access: { role: 'member', recent: true },
    reply: LinkView,
    errors: [noSuchProvider, notConfigured('FACEBOOK_APP_ID')],
  })
  offer(@CurrentCaller() caller: Caller, @Param('id') provider: string): Promise<LinkView> {
    return this.trips.offerLink(caller, provider);
  }

  @Get('auth/link')
  @BareEndpoint({ access: 'public', page: true })
  async confirm(@CurrentPage() page: PageWriter, @Query() { token = '' }: LinkForm): Promise<string> {
    const { user, provider } = await this.trips.previewLink(token);
    const values = {
      ...WORDS,
      account: displayName(user),
      provider: page.say(provider.label),
      csrf: this.browsers.markOf(page),
    };
    return page.show({ title: { en: 'Link {provider}', zh: '绑定 {provider}' }, body: confirmation, values });
  }

  @Post('auth/link')
  @FormEndpoint()
  async follow(
    @CurrentPage() page: PageWriter,
    @Query() { token = '' }: LinkForm,
    @Body() form: GuardedForm,
  ): Promise<string> {
    return page.redirect(await this.trips.followLink(token, this.browsers.verify(page, form)));
  }

  @Get('auth/callback/:provider')
  @BareEndpoint({ access: 'public', page: true })
  async comeBack(
    @CurrentPage() page: PageWriter,
    @Param('provider') provider: string,
    @Query() { state = '', code }: Callback,
  ): Promise<string> {
    const purpose = await this.trips.comeBack(
      page.visitor,
      provider,
      this.browsers.markOf(page),
      state,
      code,
    );
    if ('signInId' in purpose)
      return page.redirect(`${this.settings.publicUrl}/sign-in/${purpose.signInId}/continue`);
    return page.show({
      title: { en: 'Linked', zh: '绑定成功' },
      body: linked,
      values: WORDS,
      onward: TO_ACCOUNT,
    });
  }
}
