import { TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { NewPasswordField } from './password-policy';

@Describes('User')
export class PasswordChange {
  @TextField({
    max: 1024,
    optional: true,
    description: 'Can be left out within 15 minutes of signing in.',
    example: 'Gower-Street-1826',
  })
  oldPassword?: string;

  @NewPasswordField({ example: 'Bloomsbury-Quad-27' })
  newPassword!: string;
}
