import { ApiSchema } from '@nestjs/swagger';
import { Describes, FreeForm } from '../http/input/validation.pipe';

@FreeForm()
@Describes('Profile')
@ApiSchema({
  name: 'Profile',
  description: 'Any keys, up to 16 KB in all. A patch merges as in RFC 7396: null removes a key.',
})
export class ProfileDocument {
  [key: string]: unknown;
}
