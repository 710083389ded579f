import { ApiSchema } from '@nestjs/swagger';
import { TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { ViewOf } from '../../http/openapi/view';
import { UserView } from '../../users/user.view';

@Describes('User')
export class OtherAccount {
  @TextField({
    max: 2048,
    description: 'A session token of the other account, from the last 15 minutes.',
    example: 'eyJhbGciOi…',
  })
  token!: string;
}

@ApiSchema({ name: 'Merge' })
export class MergeView {
  @ViewOf(UserView) user!: UserView;

  @ViewOf([String], {
    description: 'What the other account had that did not move.',
    example: ['email', 'profile.college'],
  })
  dropped!: string[];
}
