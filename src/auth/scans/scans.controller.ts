import { Controller, Get, Param, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Caller } from '../../platform/access/actor';
import { ScanView } from './scan.view';
import { noSuchScan, ScansService } from './scans.service';

@ApiTags('auth')
@Controller('auth/scans/:scene')
export class ScansController {
  constructor(private readonly scans: ScansService) {}

  @Get()
  @Endpoint({
    id: 'getScan',
    summary: { en: 'See who is asking, after scanning a sign-in code', zh: '扫码后查看是谁在请求登录' },
    description: "`scene` is the mini-program page's `query.scene`.",
    access: { role: 'member' },
    reply: ScanView,
    errors: [noSuchScan],
  })
  show(@Param('scene') scene: string): Promise<ScanView> {
    return this.scans.show(scene);
  }

  @Post('confirm')
  @Endpoint({
    id: 'confirmScan',
    summary: { en: 'Sign that browser in as me', zh: '确认在该浏览器上登录' },
    description: "It needs a recent sign-in because the browser's sign-in will count as one.",
    access: { role: 'member', recent: true },
    reply: null,
    errors: [noSuchScan],
  })
  confirm(@CurrentCaller() caller: Caller, @Param('scene') scene: string): Promise<void> {
    return this.scans.confirm(caller, scene);
  }

  @Post('decline')
  @Endpoint({
    id: 'declineScan',
    summary: { en: 'Refuse that browser', zh: '拒绝在该浏览器上登录' },
    access: { role: 'member' },
    reply: null,
    errors: [noSuchScan],
  })
  decline(@Param('scene') scene: string): Promise<void> {
    return this.scans.decline(scene);
  }
}
