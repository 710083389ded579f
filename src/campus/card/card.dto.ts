import { ApiSchema } from '@nestjs/swagger';
import { TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { NULLABLE, ViewFlag, ViewOf, ViewText, ViewTime } from '../../http/openapi/view';
import { MembershipView } from '../../users/user.view';

@Describes('Card')
export class ShownCard {
  @TextField({
    max: 2000,
    tidy: (text) => text.trim(),
    description: 'The text of the QR code.',
    example: 'eyJhbGciOi…',
  })
  code!: string;
}

@ApiSchema({ name: 'Card' })
export class CardView {
  @ViewText() code!: string;
  @ViewText({ description: 'The code as a QR image, in a `data:` URL.' }) image!: string;
  @ViewTime({ description: 'Of the code.' }) expiresAt!: string;
  @ViewText(NULLABLE) name!: string | null;
  @ViewText(NULLABLE) avatar!: string | null;
  @ViewOf(MembershipView, { nullable: true, description: 'Null unless it is current.' })
  membership!: MembershipView | null;
  @ViewText({ nullable: true, description: "In the caller's language." }) tierName!: string | null;
}

@ApiSchema({ name: 'CardCheck', description: 'Of a code that is not valid now, all else is null.' })
export class CardCheckView {
  @ViewFlag() valid!: boolean;
  @ViewText(NULLABLE) name!: string | null;
  @ViewText(NULLABLE) avatar!: string | null;
  @ViewText({ nullable: true, description: 'Null for a verified student with no current membership.' })
  tier!: string | null;
}
