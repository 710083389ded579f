import { NewPasswordField } from '../auth/passwords/password-policy';
import { OtpField } from '../auth/second-factor/second-factor.dto';
import { EmailField, FreeFormField, TextField } from '../http/input/fields';
import { Describes } from '../http/input/validation.pipe';
import type { Profile } from '../users/profiles.service';
import { LocaleField, NameField, UsernameField } from '../users/user-fields';
import { UserChanges } from '../users/user.dto';

@Describes('Session')
export class HoodieSignIn {
  @TextField({ max: 320, description: 'A username or an address.', example: 'xiaoyu@example.org' })
  username!: string;

  @TextField({ max: 1024, example: 'Gower-Street-1826' })
  password!: string;

  @OtpField()
  otp?: string | null;
}

@Describes('User')
export class HoodieSignUp {
  @UsernameField({ description: 'An account needs this or an address.', example: 'haoran' })
  username?: string | null;

  @EmailField({ optional: true })
  email?: string;

  @NewPasswordField({ example: 'Gower-Street-1826' })
  password!: string;

  @NameField()
  name?: string | null;

  @NameField()
  surname?: string | null;

  @LocaleField()
  locale?: string;

  @FreeFormField({ optional: true })
  profile?: Profile;
}

export class HoodieAccountChanges extends UserChanges {
  @NewPasswordField({
    optional: true,
    description: 'Needs a recent sign-in. The new token is in the `X-Set-Session` header.',
  })
  password?: string;

  @FreeFormField({ optional: true, description: 'Merged into the profile.' })
  profile?: Profile;
}
