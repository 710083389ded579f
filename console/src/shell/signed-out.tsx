import { Center, Paper, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { t } from '../language';
import { ErrorNotice } from '../parts/error-notice';
import { Form } from '../parts/form';
import { beginSignIn } from '../session/sign-in';
import { LanguageSwitch } from './language-switch';
import { Logo, ORGANISATION_NAME, PrivacyLink } from './organisation';

export function SignedOut({ error }: { error: unknown }): ReactNode {
  useDocumentTitle(t(ORGANISATION_NAME));
  return (
    <Center component="main" mih="100dvh" p="md">
      <Paper withBorder p="xl" w="24rem">
        <Stack align="center">
          <Logo height={56} />
          <Title order={1} size="h2" c="brand" ta="center">
            {t(ORGANISATION_NAME)}
          </Title>
          <Text c="dimmed">{t({ en: 'You are not signed in.', zh: '你尚未登录。' })}</Text>
          <ErrorNotice error={error} />
          <Form label={{ en: 'Sign in', zh: '登录' }} submit={() => beginSignIn()} />
          <LanguageSwitch />
          <PrivacyLink />
        </Stack>
      </Paper>
    </Center>
  );
}
