import { Center, Paper, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { t } from '../language';
import { ErrorNotice } from '../parts/error-notice';
import { Form } from '../parts/form';
import { beginSignIn } from '../session/sign-in';
import { LanguageSwitch } from './language-switch';

export function SignedOut({ error }: { error: unknown }): ReactNode {
  return (
    <Center component="main" mih="100dvh" p="md">
      <Paper withBorder p="xl" w="24rem">
        <Stack align="center">
          <Title order={1} size="h2" c="ucl">
            {t({ en: 'UCLCSSA console', zh: 'UCL 学联控制台' })}
          </Title>
          <Text c="dimmed">{t({ en: 'You are not signed in.', zh: '你尚未登录。' })}</Text>
          <ErrorNotice error={error} />
          <Form label={{ en: 'Sign in', zh: '登录' }} submit={() => beginSignIn()} />
          <LanguageSwitch />
        </Stack>
      </Paper>
    </Center>
  );
}
