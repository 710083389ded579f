import { ApiSchema } from '@nestjs/swagger';
import { ChoicesField, inTheFuture, TextField, TimeField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { NULLABLE, ViewId, ViewOf, ViewText, ViewTime } from '../../http/openapi/view';
import { SCOPES } from '../../platform/access/scopes';
import type { ApiKey } from './api-key.entity';

@Describes('ApiKey')
export class NewApiKey {
  @TextField({ max: 100, example: 'Door scanner' })
  name!: string;

  @ChoicesField(SCOPES, { example: ['profile:read'] })
  scopes!: string[];

  @TimeField({ optional: true, nullable: true, check: inTheFuture })
  expiresAt?: Date | null;
}

@ApiSchema({ name: 'ApiKey' })
export class ApiKeyView {
  @ViewId() id!: string;
  @ViewText() name!: string;
  @ViewText({ nullable: true, description: 'Shown once, when the key is made.' }) key!: string | null;
  @ViewText({ example: 'uclcssa_key_8Hq2' }) prefix!: string;
  @ViewOf([String]) scopes!: string[];
  @ViewTime(NULLABLE) expiresAt!: string | null;
  @ViewTime({ nullable: true, description: 'To the minute.' }) lastUsedAt!: string | null;
  @ViewTime() createdAt!: string;
}

export function viewApiKey(apiKey: ApiKey): ApiKeyView {
  return {
    id: apiKey.id,
    name: apiKey.name,
    key: null,
    prefix: apiKey.prefix,
    scopes: apiKey.scopes,
    expiresAt: apiKey.expiresAt?.toISOString() ?? null,
    lastUsedAt: apiKey.lastUsedAt?.toISOString() ?? null,
    createdAt: apiKey.createdAt.toISOString(),
  };
}
