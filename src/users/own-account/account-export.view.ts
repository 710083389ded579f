import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { ViewFreeForm, ViewOf, ViewTime } from '../../http/openapi/view';
import type { Profile } from '../profiles.service';
import { UserView } from '../user.view';

@ApiSchema({ name: 'AccountExport' })
export class AccountExportView {
  @ViewTime() exportedAt!: string;
  @ViewOf(UserView) user!: UserView;
  @ViewFreeForm() profile!: Profile;

  @ApiProperty({
    type: Object,
    additionalProperties: true,
    description:
      'A section for each kind of record, such as `sessions` and `identities`, as its own route shows it.',
  })
  records!: Record<string, unknown>;
}
