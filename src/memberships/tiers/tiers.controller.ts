import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import { Page } from '../../http/lists/page';
import { created, Outcome } from '../../http/reply/outcome';
import type { SignedInRule } from '../../http/route-rules';
import type { Caller } from '../../platform/access/actor';
import type { Member } from '../../users/member';
import { Folding, NewTier, TierChanges, TierQuery, TierView } from './tier.dto';
import { noSuchTier, tierInUse, tierNameTaken, TiersService } from './tiers.service';

const WRITES: SignedInRule = { role: 'admin', scope: 'accounts:write' };

@ApiTags('memberships')
@Controller('tiers')
export class TiersController {
  constructor(private readonly tiers: TiersService) {}

  @Get()
  @Endpoint({
    id: 'listTiers',
    summary: { en: 'List the tiers of membership', zh: '列出会员类型' },
    description: 'Only staff see the unlisted ones.',
    access: 'optional',
    reply: [TierView],
  })
  list(@CurrentCaller() caller: Caller | null, @Query() query: TierQuery): Promise<Page<TierView>> {
    return this.tiers.list(caller, query);
  }

  @Post()
  @Endpoint({
    id: 'createTier',
    summary: { en: 'Create a tier', zh: '创建会员类型' },
    access: WRITES,
    reply: TierView,
    statuses: [201],
    errors: [tierNameTaken],
  })
  async create(@CurrentCaller() admin: Caller, @Body() details: NewTier): Promise<Outcome<TierView>> {
    const tier = await this.tiers.create(admin, details);
    return created(tier, `/tiers/${encodeURIComponent(tier.code)}`);
  }

  @Get(':code')
  @Endpoint({
    id: 'getTier',
    summary: { en: 'Read a tier, by any of its names', zh: '查看会员类型' },
    access: 'optional',
    reply: TierView,
    errors: [noSuchTier],
  })
  show(@CurrentCaller() caller: Member | null, @Param('code') code: string): Promise<TierView> {
    return this.tiers.show(caller, code);
  }

  @Patch(':code')
  @Endpoint({
    id: 'updateTier',
    summary: { en: 'Edit a tier', zh: '修改会员类型' },
    description: 'A new term applies to later grants only.',
    access: WRITES,
    reply: TierView,
    errors: [noSuchTier, tierNameTaken],
  })
  update(
    @CurrentCaller() admin: Caller,
    @Param('code') code: string,
    @Body() changes: TierChanges,
  ): Promise<TierView> {
    return this.tiers.update(admin, code, changes);
  }

  @Delete(':code')
  @Endpoint({
    id: 'deleteTier',
    summary: { en: 'Delete a tier that nobody has', zh: '删除无人使用的会员类型' },
    access: WRITES,
    reply: null,
    errors: [noSuchTier, tierInUse],
  })
  delete(@CurrentCaller() admin: Caller, @Param('code') code: string): Promise<void> {
    return this.tiers.delete(admin, code);
  }

  @Post(':code/fold')
  @Endpoint({
    id: 'foldTier',
    summary: { en: 'Fold a tier into another', zh: '将会员类型并入另一类型' },
    description: 'Its holders keep their dates, and its names become aliases.',
    access: WRITES,
    reply: TierView,
    errors: [noSuchTier],
  })
  fold(
    @CurrentCaller() admin: Caller,
    @Param('code') code: string,
    @Body() folding: Folding,
  ): Promise<TierView> {
    return this.tiers.fold(admin, code, folding);
  }
}
