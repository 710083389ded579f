import { ApiSchema } from '@nestjs/swagger';
import { NULLABLE, ViewFlag, ViewId, ViewOf, ViewText, ViewTime } from '../../http/openapi/view';
import { UserView } from '../../users/user.view';
import type { Session } from './session.entity';

@ApiSchema({ name: 'SignIn' })
export class SignInView {
  @ViewText({ description: 'Send it as `Authorization: Bearer …`.' }) token!: string;
  @ViewTime() expiresAt!: string;
  @ViewOf(UserView) user!: UserView;
}

@ApiSchema({ name: 'Session' })
export class SessionView {
  @ViewId() id!: string;
  @ViewFlag({ description: 'Whether it made this call.' }) current!: boolean;
  @ViewText({ description: 'How it was opened, such as `password`, `wechat` or `impersonation`.' })
  method!: string;
  @ViewText({ nullable: true, description: "Null for an impersonation, where it would be the admin's." })
  address!: string | null;
  @ViewText(NULLABLE) userAgent!: string | null;
  @ViewText({ nullable: true, example: 'ios' }) platform!: string | null;
  @ViewText({ nullable: true, example: '1.0.0' }) version!: string | null;
  @ViewTime() createdAt!: string;
  @ViewTime() expiresAt!: string;
}

export function viewSession(session: Session, currentId: string | null): SessionView {
  return {
    id: session.id,
    current: session.id === currentId,
    method: session.method,
    address: session.impersonatorId ? null : session.address,
    userAgent: session.userAgent,
    platform: session.platform,
    version: session.appVersion,
    createdAt: session.createdAt.toISOString(),
    expiresAt: session.expiresAt.toISOString(),
  };
}
