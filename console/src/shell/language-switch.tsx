import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import { refresh } from '../api/queries';
import { chooseLanguage, type Language, language, locale, t } from '../language';
import { announce } from '../parts/notices';
import { session } from '../session/session';

function choose(choice: Language): void {
  chooseLanguage(choice);
  const current = session.get();
  // An admin who acts as a member must not change that member's mail.
  if (!current || current.ownToken) return;
  api
    .PATCH('/users/me', { body: { locale: locale() } })
    .then(refresh, () =>
      announce({ en: 'The language of your mail could not be changed.', zh: '邮件语言未能同步修改。' }),
    );
}

export function LanguageSwitch({ color }: { color?: string }): ReactNode {
  const other = language.get() === 'en' ? 'zh' : 'en';
  return (
    <Button
      variant="transparent"
      size="compact-sm"
      flex="none"
      c={color}
      lang={other}
      onClick={() => choose(other)}
    >
      {t({ en: '中文', zh: 'English' })}
    </Button>
  );
}
