import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Page } from '../../http/lists/page';
import type { Member } from '../member';
import { noSuchUser } from '../user-faults';
import { UserView } from '../user.view';
import { DirectoryService } from './directory.service';
import { UserQuery } from './user-query.dto';

@ApiTags('users')
@Controller('users')
export class DirectoryController {
  constructor(private readonly directory: DirectoryService) {}

  @Get()
  @Endpoint({
    id: 'listUsers',
    summary: { en: 'List and search members', zh: '列出和搜索用户' },
    description: 'DIRECTORY_ACCESS can narrow this to verified members or to staff.',
    access: { role: 'member', scope: 'users:read' },
    reply: [UserView],
  })
  list(@CurrentCaller() member: Member, @Query() query: UserQuery): Promise<Page<UserView>> {
    return this.directory.list(member, query);
  }

  @Get(':idOrUsername')
  @ApiParam({ name: 'idOrUsername', example: 'xiaoyu' })
  @Endpoint({
    id: 'getUser',
    summary: { en: 'Look a member up', zh: '查看某位用户' },
    access: { role: 'member', scope: 'users:read' },
    reply: UserView,
    errors: [noSuchUser],
  })
  show(@CurrentCaller() member: Member, @Param('idOrUsername') idOrUsername: string): Promise<UserView> {
    return this.directory.show(member, idOrUsername);
  }
}
