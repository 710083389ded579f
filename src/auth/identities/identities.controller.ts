import { Controller, Delete, Get, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Page } from '../../http/lists/page';
import type { Member } from '../../users/member';
import { lastWayToSignIn } from '../../users/user-faults';
import { IdentitiesService, noSuchIdentity } from './identities.service';
import { IdentityQuery } from './identity-query.dto';
import { IdentityView } from './identity.view';

@ApiTags('auth')
@Controller('users/me/identities')
export class IdentitiesController {
  constructor(private readonly identities: IdentitiesService) {}

  @Get()
  @Endpoint({
    id: 'listMyIdentities',
    summary: { en: 'List my linked identities', zh: '查看已绑定的身份' },
    access: { role: 'member' },
    reply: [IdentityView],
  })
  list(@CurrentCaller() member: Member, @Query() query: IdentityQuery): Promise<Page<IdentityView>> {
    return this.identities.list(member, query);
  }

  @Get(':id')
  @Endpoint({
    id: 'getMyIdentity',
    summary: { en: 'Read a linked identity', zh: '查看某个已绑定的身份' },
    access: { role: 'member' },
    reply: IdentityView,
    errors: [noSuchIdentity],
  })
  show(@CurrentCaller() member: Member, @Param('id') id: string): Promise<IdentityView> {
    return this.identities.show(member, id);
  }

  @Delete(':id')
  @Endpoint({
    id: 'unlinkIdentity',
    summary: { en: 'Unlink an identity', zh: '解除绑定' },
    access: { role: 'member', recent: true },
    reply: null,
    errors: [noSuchIdentity, lastWayToSignIn],
  })
  unlink(@CurrentCaller() member: Member, @Param('id') id: string): Promise<void> {
    return this.identities.unlink(member, id);
  }
}
