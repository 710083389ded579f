import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Caller } from '../../platform/access/actor';
import { Acceptances, SubscriptionsView } from './subscription.dto';
import { SubscriptionsService } from './subscriptions.service';

@ApiTags('users')
@Controller('users/me/wechat-subscriptions')
export class SubscriptionsController {
  constructor(private readonly subscriptions: SubscriptionsService) {}

  @Get()
  @Endpoint({
    id: 'getMyWechatSubscriptions',
    summary: { en: 'Which subscribe messages can I ask for?', zh: '查看可订阅的微信消息' },
    access: { role: 'member' },
    reply: SubscriptionsView,
  })
  show(@CurrentCaller() { userId }: Caller): Promise<SubscriptionsView> {
    return this.subscriptions.show(userId);
  }

  @Post()
  @Endpoint({
    id: 'acceptWechatSubscriptions',
    summary: { en: 'Report the subscribe messages that I accepted', zh: '上报我已同意订阅的微信消息' },
    access: { role: 'member' },
    reply: SubscriptionsView,
  })
  accept(@CurrentCaller() { userId }: Caller, @Body() acceptances: Acceptances): Promise<SubscriptionsView> {
    return this.subscriptions.accept(userId, acceptances);
  }
}
