import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { language, t } from '../language';

export function LanguageSwitch({ color }: { color?: string }): ReactNode {
  const other = language.get() === 'en' ? 'zh' : 'en';
  return (
    <Button
      variant="transparent"
      size="compact-sm"
      c={color}
      lang={other}
      onClick={() => language.set(other)}
    >
      {t({ en: '中文', zh: 'English' })}
    </Button>
  );
}
