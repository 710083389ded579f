import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Page } from '../../http/lists/page';
import { created, type Outcome } from '../../http/reply/outcome';
import type { SignedInRule } from '../../http/route-rules';
import { type Caller, reauthenticationRequired } from '../../platform/access/actor';
import { ClientQuery } from './client-query.dto';
import { ClientsService, noSuchClient, publicClient } from './clients.service';
import { ClientChanges, ClientView, NewClient } from './oauth-client.dto';

const READS: SignedInRule = { role: 'admin', scope: 'clients:read' };
// No scope: a token that could edit clients could widen itself.
const WRITES: SignedInRule = { role: 'admin' };

@ApiTags('oauth')
@Controller('oauth-clients')
export class ClientsController {
  constructor(private readonly clients: ClientsService) {}

  @Get()
  @Endpoint({
    id: 'listOauthClients',
    summary: { en: 'List OAuth2 clients', zh: '列出 OAuth2 客户端' },
    access: READS,
    reply: [ClientView],
  })
  list(@Query() query: ClientQuery): Promise<Page<ClientView>> {
    return this.clients.list(query);
  }

  @Post()
  @Endpoint({
    id: 'createOauthClient',
    summary: { en: 'Register an OAuth2 client', zh: '注册 OAuth2 客户端' },
    description: 'The protocol endpoints are listed at `/.well-known/openid-configuration`.',
    access: { ...WRITES, recent: true },
    reply: ClientView,
    statuses: [201],
  })
  async create(@CurrentCaller() admin: Caller, @Body() details: NewClient): Promise<Outcome<ClientView>> {
    const client = await this.clients.create(admin, details);
    return created(client, `/oauth-clients/${client.id}`);
  }

  @Get(':id')
  @Endpoint({
    id: 'getOauthClient',
    summary: { en: 'Read an OAuth2 client', zh: '查看 OAuth2 客户端' },
    access: READS,
    reply: ClientView,
    errors: [noSuchClient],
  })
  show(@Param('id') id: string): Promise<ClientView> {
    return this.clients.show(id);
  }

  @Patch(':id')
  @Endpoint({
    id: 'updateOauthClient',
    summary: { en: 'Edit an OAuth2 client', zh: '修改 OAuth2 客户端' },
    description: 'All but a new name needs a recent sign-in.',
    access: WRITES,
    reply: ClientView,
    errors: [noSuchClient, reauthenticationRequired],
  })
  update(
    @CurrentCaller() admin: Caller,
    @Param('id') id: string,
    @Body() changes: ClientChanges,
  ): Promise<ClientView> {
    return this.clients.update(admin, id, changes);
  }

  @Post(':id/secret')
  @Endpoint({
    id: 'rotateOauthClientSecret',
    summary: { en: "Replace a client's secret", zh: '更换客户端密钥' },
    description: 'The old secret stops working at once.',
    access: { ...WRITES, recent: true },
    reply: ClientView,
    errors: [noSuchClient, publicClient],
  })
  rotateSecret(@CurrentCaller() admin: Caller, @Param('id') id: string): Promise<ClientView> {
    return this.clients.rotateSecret(admin, id);
  }

  @Delete(':id')
  @Endpoint({
    id: 'deleteOauthClient',
    summary: { en: 'Delete a client and all its tokens', zh: '删除客户端及其全部令牌' },
    access: WRITES,
    reply: null,
    errors: [noSuchClient],
  })
  delete(@CurrentCaller() admin: Caller, @Param('id') id: string): Promise<void> {
    return this.clients.delete(admin, id);
  }
}
