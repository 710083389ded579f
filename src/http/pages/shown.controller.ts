import { Controller, Get, Param } from '@nestjs/common';
import { Failure, type Fault } from '../../platform/errors/failure';
import { missing } from '../../platform/errors/faults';
import { BareEndpoint } from '../endpoint';
import { Browsers } from './browsers';
import { give } from './forms.interceptor';
import { CurrentPage, PageWriter } from './page';
import { PageMemory, type PageReply } from './page-memory';

const gone: Fault = { ...missing('Page'), message: { en: 'This page has expired.', zh: '此页面已过期。' } };

/** The answer to a form, at an address that can be reloaded and gone back to. */
@Controller('shown')
export class ShownController {
  constructor(
    private readonly memory: PageMemory,
    private readonly browsers: Browsers,
  ) {}

  @Get(':id')
  @BareEndpoint({ access: 'public', page: true })
  async show(@CurrentPage() page: PageWriter, @Param('id') id: string): Promise<string> {
    const answer = await this.memory.recall<PageReply>(`${this.browsers.knownMarkOf(page)} ${id}`);
    if (!answer) throw new Failure(gone);
    return give(page.reply, answer);
  }
}
