import { ApiSchema } from '@nestjs/swagger';
import { ViewId, ViewText, ViewTime } from '../../http/openapi/view';
import type { Identity } from './identity.entity';

@ApiSchema({ name: 'Identity' })
export class IdentityView {
  @ViewId() id!: string;
  @ViewText({ example: 'wechat' }) provider!: string;
  @ViewText() appId!: string;
  @ViewTime() createdAt!: string;
}

export function viewIdentity({ id, provider, appId, createdAt }: Identity): IdentityView {
  return { id, provider, appId, createdAt: createdAt.toISOString() };
}
