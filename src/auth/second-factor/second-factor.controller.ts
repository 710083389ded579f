import { Body, Controller, Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { SignedInRule } from '../../http/route-rules';
import type { Member } from '../../users/member';
import { noSuchUser } from '../../users/user-faults';
import { FirstCode, RecoveryCodesView, SecondFactorView, SetupView } from './second-factor.dto';
import { alreadyOn, notOn, SecondFactorService } from './second-factor.service';

const RECENT: SignedInRule = { role: 'member', recent: true };

@ApiTags('auth')
@Controller('users/me/second-factor')
export class SecondFactorController {
  constructor(private readonly factors: SecondFactorService) {}

  @Get()
  @Endpoint({
    id: 'getSecondFactor',
    summary: { en: 'Is my second factor on?', zh: '查看两步验证状态' },
    access: { role: 'member' },
    reply: SecondFactorView,
  })
  show(@CurrentCaller() member: Member): Promise<SecondFactorView> {
    return this.factors.describe(member.user);
  }

  @Post()
  @Endpoint({
    id: 'beginSecondFactor',
    summary: { en: 'Begin to set up an authenticator', zh: '开始设置两步验证' },
    description: 'Nothing changes until a first code is confirmed.',
    access: RECENT,
    reply: SetupView,
    errors: [alreadyOn, noSuchUser],
  })
  begin(@CurrentCaller() member: Member): Promise<SetupView> {
    return this.factors.begin(member);
  }

  @Post('confirm')
  @Endpoint({
    id: 'confirmSecondFactor',
    summary: { en: 'Turn the second factor on', zh: '开启两步验证' },
    description: 'Every sign-in then needs `otp`. Your other sessions end.',
    access: RECENT,
    reply: RecoveryCodesView,
    errors: [alreadyOn, notOn, noSuchUser],
  })
  confirm(@CurrentCaller() member: Member, @Body() { code }: FirstCode): Promise<RecoveryCodesView> {
    return this.factors.confirm(member, code);
  }

  @Post('recovery-codes')
  @Endpoint({
    id: 'renewRecoveryCodes',
    summary: { en: 'Replace my recovery codes', zh: '重新生成恢复码' },
    access: RECENT,
    reply: RecoveryCodesView,
    errors: [notOn, noSuchUser],
  })
  renew(@CurrentCaller() member: Member): Promise<RecoveryCodesView> {
    return this.factors.renewRecoveryCodes(member);
  }

  @Delete()
  @Endpoint({
    id: 'deleteSecondFactor',
    summary: { en: 'Turn the second factor off', zh: '关闭两步验证' },
    access: RECENT,
    reply: null,
    errors: [noSuchUser],
  })
  turnOff(@CurrentCaller() member: Member): Promise<void> {
    return this.factors.turnOff(member);
  }
}
