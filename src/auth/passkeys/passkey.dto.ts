import { ApiSchema } from '@nestjs/swagger';
import { FreeFormField, TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { NULLABLE, ViewId, ViewText, ViewTime } from '../../http/openapi/view';
import { tidyText } from '../../platform/text/typed';
import { Passkey } from './passkey.entity';

const NAME = { max: 100, tidy: tidyText, example: 'My phone' };

@Describes('Passkey')
export class PasskeyName {
  @TextField(NAME)
  name!: string;
}

@Describes('Passkey')
export class NewPasskey {
  @TextField({ ...NAME, optional: true })
  name?: string;

  @FreeFormField({ description: 'What `navigator.credentials.create` gave, as JSON.', example: {} })
  credential!: Record<string, unknown>;
}

@ApiSchema({ name: 'PasskeyOptions', description: "WebAuthn's `PublicKeyCredentialCreationOptionsJSON`." })
export class PasskeyOptionsView {}

@ApiSchema({ name: 'Passkey' })
export class PasskeyView {
  @ViewId() id!: string;
  @ViewText() name!: string;
  @ViewTime(NULLABLE) lastUsedAt!: string | null;
  @ViewTime() createdAt!: string;
}

export function viewPasskey({ id, name, lastUsedAt, createdAt }: Passkey): PasskeyView {
  return { id, name, lastUsedAt: lastUsedAt?.toISOString() ?? null, createdAt: createdAt.toISOString() };
}
