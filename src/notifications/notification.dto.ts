import { ApiSchema } from '@nestjs/swagger';
import { FlagField, TextField } from '../http/input/fields';
import { Describes } from '../http/input/validation.pipe';
import { TEXT_FILTER } from '../http/lists/filters';
import { PageQuery } from '../http/lists/page';
import { NULLABLE, ViewFlag, ViewId, ViewText, ViewTime } from '../http/openapi/view';
import { type Language, type Text, translate } from '../platform/translations/text';
import { Notification } from './notification.entity';

export class NotificationQuery extends PageQuery {
  @FlagField({ optional: true })
  read?: boolean;

  @TextField(TEXT_FILTER)
  code?: string;
}

@Describes('Notification')
export class ReadMark {
  @FlagField({ example: true })
  read!: boolean;
}

@Describes('NotificationSettings')
export class NotificationChoices {
  @FlagField({ description: 'Before a membership or a UCL verification lapses.', example: true })
  reminders!: boolean;
}

@ApiSchema({ name: 'NotificationSettings' })
export class NotificationSettingsView {
  @ViewFlag() reminders!: boolean;
}

@ApiSchema({ name: 'Notification' })
export class NotificationView {
  @ViewId() id!: string;
  @ViewText({ example: 'upgrade-approved' }) code!: string;
  @ViewText() title!: string;
  @ViewText() message!: string;
  @ViewFlag() read!: boolean;
  @ViewTime(NULLABLE) readAt!: string | null;
  @ViewTime() createdAt!: string;
}

export function viewNotification(
  { id, code, letter, readAt, createdAt }: Notification,
  language: Language,
): NotificationView {
  const say = (text: Text): string => translate(text, language, letter.params);
  return {
    id,
    code,
    title: say(letter.subject),
    message: letter.paragraphs
      .concat(letter.closing ?? [])
      .map(say)
      .join('\n'),
    read: readAt !== null,
    readAt: readAt?.toISOString() ?? null,
    createdAt: createdAt.toISOString(),
  };
}
