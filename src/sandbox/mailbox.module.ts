import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Controller, Get, Module } from '@nestjs/common';
import PostalMime from 'postal-mime';
import { BareEndpoint } from '../http/endpoint';
import { CurrentPage, PageWriter, template } from '../http/pages/page';
import { Settings } from '../platform/config/settings';
import { outboxFolder } from '../platform/mail/mail-transport';

const SHOWN = 50;

const mailbox = template(`<p>{{say lead}}</p>
{{#each mails}}
<article>
<h2>{{subject}}</h2>
<small>{{to}} · {{date}}</small>
<pre>{{text}}</pre>
{{#if link}}<a class="button" href="{{link}}">{{say ../open}}</a>{{/if}}
</article>
{{else}}
<article>{{say empty}}</article>
{{/each}}`);

const WORDS = {
  lead: {
    en: 'The newest mails that the sandbox would have sent. Reload for more.',
    zh: '沙盒最近本应发出的邮件，刷新页面可查看新邮件。',
  },
  empty: { en: 'No mail yet.', zh: '还没有邮件。' },
  open: { en: 'Open the link', zh: '打开链接' },
};

@Controller('sandbox/mailbox')
class MailboxController {
  constructor(private readonly settings: Settings) {}

  @Get()
  @BareEndpoint({ access: 'public', page: true, unmetered: true })
  async show(@CurrentPage() writer: PageWriter): Promise<string> {
    const folder = outboxFolder(this.settings);
    const names = (await readdir(folder).catch(() => [])).filter((name) => name.endsWith('.eml'));
    const mails = await Promise.all(
      names
        .sort()
        .reverse()
        .slice(0, SHOWN)
        .map((name) => this.read(join(folder, name))),
    );
    const page = writer.show({
      title: { en: 'Sandbox mailbox', zh: '沙盒邮箱' },
      body: mailbox,
      values: { ...WORDS, mails },
    });
    // Handlebars also escapes "=", which would break a link read with curl.
    return page.replaceAll('&#x3D;', '=');
  }

  private async read(path: string): Promise<object> {
    const { subject, to, date, text = '' } = await PostalMime.parse(await readFile(path));
    const link = text.split(/\s+/).find((word) => word.startsWith(`${this.settings.publicUrl}/confirm/`));
    return { subject, to: to?.[0]?.address, date, text, link };
  }
}

@Module({ controllers: [MailboxController] })
export class MailboxModule {}
