import { Body, Controller, Delete, Get, Param, Patch, Post, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../http/endpoint';
import { Page, PageQuery } from '../http/lists/page';
import { created, Outcome } from '../http/reply/outcome';
import type { SignedInRule } from '../http/route-rules';
import type { Caller } from '../platform/access/actor';
import { noSuchUser } from '../users/user-faults';
import { GroupMembersService, noSuchGroupMember } from './group-members.service';
import { GroupDetails, GroupListQuery, GroupMemberView, GroupTerm, GroupView } from './group.dto';
import { groupNameTaken, GroupsService, noSuchGroup } from './groups.service';

const READS: SignedInRule = { role: 'staff', scope: 'accounts:read' };
const WRITES: SignedInRule = { role: 'admin', scope: 'groups:write' };

@ApiTags('groups')
@Controller('groups')
export class GroupsController {
  constructor(
    private readonly groups: GroupsService,
    private readonly members: GroupMembersService,
  ) {}

  @Get()
  @Endpoint({
    id: 'listGroups',
    summary: { en: 'List groups', zh: '列出分组' },
    access: READS,
    reply: [GroupView],
  })
  list(@Query() query: GroupListQuery): Promise<Page<GroupView>> {
    return this.groups.list(query);
  }

  @Post()
  @Endpoint({
    id: 'createGroup',
    summary: { en: 'Create a group', zh: '创建分组' },
    access: WRITES,
    reply: GroupView,
    statuses: [201],
    errors: [groupNameTaken],
  })
  async create(@CurrentCaller() admin: Caller, @Body() details: GroupDetails): Promise<Outcome<GroupView>> {
    const group = await this.groups.create(admin, details);
    return created(group, `/groups/${group.id}`);
  }

  @Get(':id')
  @Endpoint({
    id: 'getGroup',
    summary: { en: 'Read a group', zh: '查看分组' },
    access: READS,
    reply: GroupView,
    errors: [noSuchGroup],
  })
  show(@Param('id') id: string): Promise<GroupView> {
    return this.groups.show(id);
  }

  @Patch(':id')
  @Endpoint({
    id: 'updateGroup',
    summary: { en: 'Rename a group', zh: '重命名分组' },
    description:
      "Clients' `allowedGroups` follow. A partner that matches the name on its own side must be told.",
    access: WRITES,
    reply: GroupView,
    errors: [noSuchGroup, groupNameTaken],
  })
  rename(
    @CurrentCaller() admin: Caller,
    @Param('id') id: string,
    @Body() details: GroupDetails,
  ): Promise<GroupView> {
    return this.groups.rename(admin, id, details);
  }

  @Delete(':id')
  @Endpoint({
    id: 'deleteGroup',
    summary: { en: 'Delete a group', zh: '删除分组' },
    access: WRITES,
    reply: null,
    errors: [noSuchGroup],
  })
  delete(@CurrentCaller() admin: Caller, @Param('id') id: string): Promise<void> {
    return this.groups.delete(admin, id);
  }

  @Get(':id/members')
  @Endpoint({
    id: 'listGroupMembers',
    summary: { en: 'List who is in a group', zh: '查看分组成员' },
    access: READS,
    reply: [GroupMemberView],
    errors: [noSuchGroup],
  })
  listMembers(@Param('id') id: string, @Query() query: PageQuery): Promise<Page<GroupMemberView>> {
    return this.members.list(id, query);
  }

  @Put(':id/members/:userId')
  @Endpoint({
    id: 'putGroupMember',
    summary: { en: 'Put someone in a group, or change their term', zh: '添加分组成员或修改任期' },
    access: WRITES,
    reply: GroupMemberView,
    errors: [noSuchGroup, noSuchUser],
  })
  putMember(
    @CurrentCaller() admin: Caller,
    @Param('id') id: string,
    @Param('userId') userId: string,
    @Body() term: GroupTerm,
  ): Promise<GroupMemberView> {
    return this.members.put(admin, id, userId, term);
  }

  @Delete(':id/members/:userId')
  @Endpoint({
    id: 'removeGroupMember',
    summary: { en: 'Take someone out of a group', zh: '移除分组成员' },
    access: WRITES,
    reply: null,
    errors: [noSuchGroup, noSuchGroupMember],
  })
  removeMember(
    @CurrentCaller() admin: Caller,
    @Param('id') id: string,
    @Param('userId') userId: string,
  ): Promise<void> {
    return this.members.remove(admin, id, userId);
  }
}
