import { Body, Controller, Get, Header, Param, Post, Query, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BareEndpoint, CurrentCaller, Endpoint } from '../../http/endpoint';
import { TallyView } from '../../http/lists/many-at-once';
import { Page, PageQuery } from '../../http/lists/page';
import type { Caller } from '../../platform/access/actor';
import { ReviewDecisions, ReviewView } from './review.dto';
import { ReviewsService } from './reviews.service';

@ApiTags('admin')
@Controller()
export class ContentController {
  constructor(private readonly reviews: ReviewsService) {}

  @Get('content-reviews')
  @Endpoint({
    id: 'listContentReviews',
    summary: { en: 'List the names and avatars that await a check', zh: '查看待审核的名字和头像' },
    access: { role: 'staff', scope: 'accounts:read' },
    reply: [ReviewView],
  })
  list(@Query() query: PageQuery): Promise<Page<ReviewView>> {
    return this.reviews.list(query);
  }

  @Post('content-decisions')
  @Endpoint({
    id: 'decideContentReviews',
    summary: { en: 'Approve or reject names and avatars', zh: '通过或驳回名字和头像' },
    access: { role: 'staff', scope: 'accounts:write' },
    reply: TallyView,
  })
  decide(@CurrentCaller() staff: Caller, @Body() decisions: ReviewDecisions): Promise<TallyView> {
    return this.reviews.decideAll(staff, decisions);
  }

  /** For WeChat's check, which does not read WebP. */
  @Get('wechat/avatars/:id/512.jpg')
  @Header('cache-control', 'no-store')
  @BareEndpoint({ access: 'public' })
  async copy(@Param('id') id: string): Promise<StreamableFile> {
    return new StreamableFile(await this.reviews.copyOfAvatar(id), { type: 'image/jpeg' });
  }
}
