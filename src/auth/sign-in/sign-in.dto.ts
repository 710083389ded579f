import { EmailField, TextField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { NameField, UsernameField } from '../../users/user-fields';
import { NewPasswordField } from '../passwords/password-policy';
import { OtpField } from '../second-factor/second-factor.dto';

@Describes('User')
export class Registration {
  @EmailField({ example: 'xiaoyu@example.org' })
  email!: string;

  @NewPasswordField({ example: 'Gower-Street-1826' })
  password!: string;

  @NameField('Xiaoyu')
  name?: string | null;

  @NameField('Wang')
  surname?: string | null;

  @UsernameField({ example: 'xiaoyu' })
  username?: string | null;
}

@Describes('Session')
export class Login {
  @TextField({ max: 320, description: 'An address or a username.', example: 'xiaoyu@example.org' })
  login!: string;

  @TextField({ max: 1024, example: 'Gower-Street-1826' })
  password!: string;

  @OtpField()
  otp?: string | null;
}
