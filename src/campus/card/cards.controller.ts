import { Body, Controller, Get, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Member } from '../../users/member';
import { CardCheckView, CardView, ShownCard } from './card.dto';
import { CardsService, noCard } from './cards.service';

@ApiTags('campus')
@Controller()
export class CardsController {
  constructor(private readonly cards: CardsService) {}

  @Get('users/me/card')
  @Endpoint({
    id: 'getMyCard',
    summary: { en: 'Show my membership card', zh: '出示我的会员卡' },
    description: 'The code lasts 60 seconds. Ask again while the card is on screen.',
    access: { role: 'member' },
    reply: CardView,
    errors: [noCard],
  })
  show(@CurrentCaller() member: Member): Promise<CardView> {
    return this.cards.issue(member);
  }

  @Post('card-checks')
  @Endpoint({
    id: 'checkCard',
    summary: { en: 'Check a membership card', zh: '查验会员卡' },
    description: "A partner uses a staff member's API key, or its own client-credentials token.",
    access: { role: 'staff', scope: 'cards:read', machines: true },
    reply: CardCheckView,
  })
  check(
    @Req() { exchange: { caller, machine, visitor } }: FastifyRequest,
    @Body() { code }: ShownCard,
  ): Promise<CardCheckView> {
    return this.cards.check(caller ?? { visitor }, machine?.clientId, code);
  }
}
