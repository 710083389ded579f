import { Body, Controller, Delete, Get, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Outcome } from '../../http/reply/outcome';
import type { Member } from '../../users/member';
import { noSuchUser } from '../../users/user-faults';
import { SourcesService } from './sources.service';
import { noSource, REFUSALS, REVOKED, uclDown, verificationRequired } from './timetable-faults';
import { DateRange, FeedLink, LessonView, SourceView } from './timetable.dto';
import { TimetableService } from './timetable.service';

@ApiTags('campus')
@Controller('users/me')
export class TimetableController {
  constructor(
    private readonly timetable: TimetableService,
    private readonly sources: SourcesService,
  ) {}

  @Get('timetable')
  @Endpoint({
    id: 'getMyTimetable',
    summary: { en: 'Read my timetable', zh: '查看我的课表' },
    description:
      'Events by start, from a stored copy. `meta.stale` says that the copy is overdue, as when UCL is down.',
    access: { role: 'member', scope: 'timetable:read' },
    reply: [LessonView],
    unpaged: { fetchedAt: { type: 'string', format: 'date-time' }, stale: { type: 'boolean' } },
    errors: [verificationRequired, noSource, REVOKED.feed, uclDown],
  })
  read(@CurrentCaller() member: Member, @Query() range: DateRange): Promise<Outcome<LessonView[]>> {
    return this.timetable.read(member, range);
  }

  @Get('timetable-sources')
  @Endpoint({
    id: 'listMyTimetableSources',
    summary: { en: 'See where my timetable comes from', zh: '查看我的课表来源' },
    access: { role: 'member' },
    reply: [SourceView],
    unpaged: {},
  })
  list(@CurrentCaller() member: Member): Promise<SourceView[]> {
    return this.sources.list(member);
  }

  @Put('timetable-feed')
  @Endpoint({
    id: 'setTimetableFeed',
    summary: { en: 'Save my calendar link', zh: '保存课表订阅链接' },
    description: 'The link is checked by fetching it. It is stored encrypted, and never shown again.',
    access: { role: 'member' },
    reply: SourceView,
    errors: [REFUSALS['not-a-calendar'], uclDown, noSuchUser],
  })
  saveFeed(@CurrentCaller() member: Member, @Body() { url }: FeedLink): Promise<SourceView> {
    return this.sources.saveFeed(member, url);
  }

  @Delete('timetable-feed')
  @Endpoint({
    id: 'deleteTimetableFeed',
    summary: { en: 'Forget my calendar link and its copy', zh: '删除课表订阅链接及其副本' },
    access: { role: 'member' },
    reply: null,
  })
  removeFeed(@CurrentCaller() member: Member): Promise<void> {
    return this.sources.remove(member, 'feed');
  }

  @Delete('ucl-api')
  @Endpoint({
    id: 'unlinkUclApi',
    summary: { en: 'Forget my UCL API token and its copy', zh: '解除 UCL API 绑定' },
    description: 'The verification stays. `POST /users/me/identities/ucl` links it.',
    access: { role: 'member' },
    reply: null,
  })
  removeUclApi(@CurrentCaller() member: Member): Promise<void> {
    return this.sources.remove(member, 'ucl-api');
  }
}
