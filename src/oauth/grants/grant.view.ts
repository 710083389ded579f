import { ApiSchema } from '@nestjs/swagger';
import { ViewId, ViewOf, ViewText, ViewTime } from '../../http/openapi/view';
import type { Grant } from './grant.entity';

@ApiSchema({ name: 'Grant' })
export class GrantView {
  @ViewId() id!: string;
  @ViewId() clientId!: string;
  @ViewText() clientName!: string;
  @ViewOf([String]) scopes!: string[];
  @ViewTime() createdAt!: string;
  @ViewTime() updatedAt!: string;
}

export function viewGrant({ id, client, scopes, createdAt, updatedAt }: Grant): GrantView {
  return {
    id,
    clientId: client.id,
    clientName: client.name,
    scopes,
    createdAt: createdAt.toISOString(),
    updatedAt: updatedAt.toISOString(),
  };
}
