import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schemas, User } from '../api/types';
import { WORDS } from '../labels';
import { language, type Words } from '../language';
import { Choice, Field } from './fields';
import type { Values } from './form';

export const LOCALES: Record<string, Words> = {
  en: { en: 'English', zh: '英文' },
  'zh-CN': { en: '中文', zh: '中文' },
};

function localeOf(user?: User): string {
  return (user ? user.locale : language.get())?.startsWith('zh') ? 'zh-CN' : 'en';
}

export function NameFields({ user }: { user?: User }): ReactNode {
  const given = <Field key="name" name="name" label={{ en: 'Given name', zh: '名' }} initial={user?.name} />;
  const surname = (
    <Field key="surname" name="surname" label={{ en: 'Surname', zh: '姓' }} initial={user?.surname} />
  );
  return (
    <>
      <SimpleGrid cols={2} spacing="sm">
        {language.get() === 'zh' ? [surname, given] : [given, surname]}
      </SimpleGrid>
      <Field name="username" label={WORDS.username} initial={user?.username} autoCapitalize="none" />
      <Field name="email" type="email" label={WORDS.email} initial={user?.email} required={!!user?.email} />
      <Choice
        // The language switch changes it too.
        key={localeOf(user)}
        name="locale"
        label={{ en: 'Language of mail', zh: '邮件语言' }}
        options={LOCALES}
        initial={localeOf(user)}
      />
    </>
  );
}

/** Only what was changed, since merely sending an address can need a recent sign-in. */
export function nameChanges(values: Values, user?: User): Schemas['UserChanges'] {
  const changes: Schemas['UserChanges'] = {};
  for (const field of ['name', 'surname', 'username'] as const) {
    const value = values.text(field).trim() || null;
    if (value !== (user?.[field] ?? null)) changes[field] = value;
  }
  if (values.text('email') !== (user?.email ?? '')) changes.email = values.text('email');
  if (!user || values.text('locale') !== localeOf(user)) changes.locale = values.text('locale');
  return changes;
}
