import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { SignInView } from '../../auth/sessions/session.view';
import { suspended } from '../../http/access-faults';
import { CurrentVisitor, Endpoint } from '../../http/endpoint';
import { TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import type { Visitor } from '../../platform/access/actor';
import { ConsoleSessionService, notTheConsoles } from './console-session.service';

@Describes('Session')
class ConsoleToken {
  @TextField({ max: 200, description: "From the console's own OAuth2 sign-in.", example: 'x4Qe…' })
  accessToken!: string;
}

@ApiTags('oauth')
@Controller('auth/console')
export class ConsoleSessionController {
  constructor(private readonly console: ConsoleSessionService) {}

  @Post()
  @Endpoint({
    id: 'loginToConsole',
    summary: { en: "Trade the console's access token for a session", zh: '用控制台的访问令牌换取会话' },
    description: 'It works once, and for no other client.',
    access: 'public',
    reply: SignInView,
    errors: [notTheConsoles, suspended],
  })
  trade(@CurrentVisitor() visitor: Visitor, @Body() { accessToken }: ConsoleToken): Promise<SignInView> {
    return this.console.trade(visitor, accessToken);
  }
}
