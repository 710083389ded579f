import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { PASSWORD_HINT } from '../auth/passwords/password-policy';
import { BareEndpoint } from '../http/endpoint';
import { TextField } from '../http/input/fields';
import { IgnoresUnknown } from '../http/input/validation.pipe';
import { Browsers } from '../http/pages/browsers';
import { CurrentPage, PageWriter, template } from '../http/pages/page';
import { Failure } from '../platform/errors/failure';
import { ProofsService } from './proofs.service';

@IgnoresUnknown()
class Link {
  @TextField({ max: 200, optional: true, allowEmpty: true }) token?: string;
}

class LinkForm extends Link {
  @TextField({ max: 1024, optional: true, allowEmpty: true }) password?: string;
}

// No script, so that it works in any browser. The token in the form is its proof against forgery.
const form = template(`<p>{{say page.prompt}}</p>
<form method="post">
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
    const preview = await this.proofs.preview(id, token);
    return writer.show({ title: preview.page.title, body: form, values: { ...WORDS, ...preview, token } });
  }

  @Post(':id')
  @BareEndpoint({ access: 'public', page: true })
  async submit(
    @CurrentPage() writer: PageWriter,
    @Param('id') id: string,
    @Query() link: Link,
    @Body() { token = link.token ?? '', password }: LinkForm,
  ): Promise<string> {
    const preview = await this.proofs.preview(id, token);
    const content = { title: preview.page.title, values: { ...WORDS, ...preview, token } };
    try {
      await this.proofs.complete({ ...writer.visitor, browser: this.browsers.markOf(writer) }, null, id, {
        token,
        password,
      });
      return writer.show({ ...content, title: { en: 'All done', zh: '操作成功' }, body: done });
    } catch (failure) {
      if (failure instanceof Failure && failure.faults[0].field === 'password')
        return writer.show({ ...content, body: form, failure });
      throw failure;
    }
  }
}
