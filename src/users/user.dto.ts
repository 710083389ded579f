import { EmailField } from '../http/input/fields';
import { Describes } from '../http/input/validation.pipe';
import { LocaleField, NameField, UsernameField } from './user-fields';

@Describes('User')
export class UserChanges {
  @NameField('小雨')
  name?: string | null;

  @NameField('王')
  surname?: string | null;

  @UsernameField()
  username?: string | null;

  @EmailField({
    optional: true,
    description:
      'A confirmed address stays until the new one is confirmed. Changing your own needs a recent sign-in.',
  })
  email?: string;

  @LocaleField({ example: 'zh-CN' })
  locale?: string;
}

@Describes('User')
export class PlacedAddress {
  @EmailField({
    description: 'As the account shows it, in case it has changed again since.',
    example: 'xiaoyu@example.org',
  })
  email!: string;
}
