import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { PASSWORD_HINT } from '../auth/passwords/password-policy';
import { BareEndpoint } from '../http/endpoint';
import { TextField } from '../http/input/fields';
import { IgnoresUnknown } from '../http/input/validation.pipe';
import { Browsers } from '../http/pages/browsers';
import { FormEndpoint } from '../http/pages/forms.interceptor';
import {
  CurrentPage,
  type PageContent,
  PageWriter,
  template,
  TO_ACCOUNT,
  TO_SIGN_IN,
} from '../http/pages/page';
import { Failure } from '../platform/errors/failure';
import { languageOf } from '../platform/translations/text';
import { ProofsService } from './proofs.service';
import { requestSpent } from './request-faults';

@IgnoresUnknown()
class Link {
  @TextField({ max: 200, optional: true, allowEmpty: true }) token?: string;
}

class LinkForm extends Link {
  @TextField({ max: 1024, optional: true, allowEmpty: true }) password?: string;
}

// No script, so that it works in any browser. The token in the form is its proof against forgery.
const form = template(`<p>{{say page.prompt}}</p>
<form method="post" action="{{action}}">
<input type="hidden" name="token" value="{{token}}">
{{#if page.asksPassword}}
<input hidden autocomplete="username" value="{{email}}">
<label for="password">{{say passwordLabel}}</label>
<input id="password" name="password" type="password" autocomplete="new-password" aria-describedby="hint" required>
<small id="hint">{{say hint}}</small>
{{/if}}
<button>{{say page.button}}</button>
</form>`);

const done = template('<p role="status">{{say page.done}}</p>');

const nothing = template('');

const WORDS = { passwordLabel: { en: 'New password', zh: '新密码' }, hint: PASSWORD_HINT };

/** Where a mail's link leads. Only its button changes anything. */
@Controller('confirm')
export class LinkPageController {
  constructor(
    private readonly proofs: ProofsService,
    private readonly browsers: Browsers,
  ) {}

  @Get(':id')
  @BareEndpoint({ access: 'public', page: true })
  async show(
    @CurrentPage() writer: PageWriter,
    @Param('id') id: string,
    @Query() { token = '' }: Link,
  ): Promise<string> {
    this.browsers.markOf(writer);
    return writer.show(await this.open(writer, id, token));
  }

  @Post(':id')
  @FormEndpoint()
  async submit(
    @CurrentPage() writer: PageWriter,
    @Param('id') id: string,
    @Query() link: Link,
    @Body() { token = link.token ?? '', password }: LinkForm,
  ): Promise<string> {
    const content = await this.open(writer, id, token);
    if (content.body !== form) return writer.show(content);
    try {
      await this.proofs.complete({ ...writer.visitor, browser: this.browsers.markOf(writer) }, null, id, {
        token,
        password,
      });
      return writer.show({
        ...content,
        title: { en: 'All done', zh: '操作成功' },
        body: done,
        onward: password === undefined ? TO_ACCOUNT : TO_SIGN_IN,
      });
    } catch (failure) {
      if (failure instanceof Failure && failure.faults[0].field === 'password')
        return writer.show({ ...content, failure });
      throw failure;
    }
  }

  private async open(writer: PageWriter, id: string, token: string): Promise<PageContent> {
    const { closed, locale, ...preview } = await this.proofs.preview(id, token);
    const { title, doneAlready } = preview.page;
    // English is also what an account has when nobody chose, so it does not outrank the browser.
    if (languageOf(locale) !== 'en') writer.prefer(locale);
    const values = { ...WORDS, ...preview, token, action: `${writer.brand.homeUrl}confirm/${id}` };
    if (!closed) return { title, body: form, values };
    if (closed === requestSpent && doneAlready)
      return { title: doneAlready, body: done, values, onward: TO_ACCOUNT };
    writer.request.exchange.fault = closed;
    return { title, body: nothing, failure: new Failure(closed), onward: TO_SIGN_IN };
  }
}
