import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Page } from '../../http/lists/page';
import { created, type Outcome } from '../../http/reply/outcome';
import type { Caller } from '../../platform/access/actor';
import { noSuchUser } from '../../users/user-faults';
import { ApiKeyQuery } from './api-key-query.dto';
import { ApiKeyView, NewApiKey } from './api-key.dto';
import { ApiKeysService, noSuchApiKey, tooManyApiKeys } from './api-keys.service';

@ApiTags('auth')
@Controller('api-keys')
export class ApiKeysController {
  constructor(private readonly keys: ApiKeysService) {}

  @Post()
  @Endpoint({
    id: 'createApiKey',
    summary: { en: 'Create an API key', zh: '创建 API 密钥' },
    description:
      'Send `key` as a Bearer token or as the Basic username. It can do what both its scopes and your role allow.',
    access: { role: 'member', recent: true },
    reply: ApiKeyView,
    statuses: [201],
    errors: [tooManyApiKeys, noSuchUser],
  })
  async create(@CurrentCaller() caller: Caller, @Body() input: NewApiKey): Promise<Outcome<ApiKeyView>> {
    const key = await this.keys.create(caller, input);
    return created(key, `/api-keys/${key.id}`);
  }

  @Get()
  @Endpoint({
    id: 'listApiKeys',
    summary: { en: 'List my API keys', zh: '查看我的 API 密钥' },
    access: { role: 'member' },
    reply: [ApiKeyView],
  })
  list(@CurrentCaller() caller: Caller, @Query() query: ApiKeyQuery): Promise<Page<ApiKeyView>> {
    return this.keys.list(caller, query);
  }

  @Get(':id')
  @Endpoint({
    id: 'getApiKey',
    summary: { en: 'Read an API key', zh: '查看某个 API 密钥' },
    access: { role: 'member' },
    reply: ApiKeyView,
    errors: [noSuchApiKey],
  })
  show(@CurrentCaller() caller: Caller, @Param('id') id: string): Promise<ApiKeyView> {
    return this.keys.show(caller, id);
  }

  @Delete(':id')
  @Endpoint({
    id: 'deleteApiKey',
    summary: { en: 'Delete an API key', zh: '删除 API 密钥' },
    access: { role: 'member' },
    reply: null,
    errors: [noSuchApiKey],
  })
  delete(@CurrentCaller() caller: Caller, @Param('id') id: string): Promise<void> {
    return this.keys.delete(caller, id);
  }
}
