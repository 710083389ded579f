import { Controller, Get, HttpCode, Post, Query, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { BareEndpoint } from '../../http/endpoint';
import { readBytes } from '../../http/input/read-body';
import { PushQuery } from './push.dto';
import { PushesService } from './pushes.service';

// Unmetered: every push comes from WeChat's few addresses.
@Controller('wechat/push')
export class PushesController {
  constructor(private readonly pushes: PushesService) {}

  @Get()
  @BareEndpoint({ access: 'public', unmetered: true })
  check(@Query() query: PushQuery): string {
    return this.pushes.echo(query);
  }

  @Post()
  @HttpCode(200)
  @BareEndpoint({ access: 'public', unmetered: true, streamsBody: true })
  async receive(@Req() request: FastifyRequest, @Query() query: PushQuery): Promise<string> {
    await this.pushes.receive(query, await readBytes(request));
    return 'success';
  }
}
