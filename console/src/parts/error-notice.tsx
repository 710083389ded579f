import { Alert, Button, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { ApiError, Explained, hasCode } from '../api/api-error';
import { WORDS } from '../labels';
import { t } from '../language';
import { beginSignIn } from '../session/sign-in';
import type { Unfinished } from '../session/unfinished';

function messagesOf(error: unknown): string[] {
  if (error instanceof Explained) return [t(error.words)];
  if (error instanceof ApiError && error.faults.length > 0)
    return [...new Set(error.faults.map(({ message }) => message))];
  // The browser's own message is in English, and tells a member nothing.
  const status = error instanceof ApiError ? ` (HTTP ${error.status})` : '';
  return [
    t({
      en: 'That did not work. Check your connection and try again.',
      zh: '操作未成功，请检查网络后重试。',
    }) + status,
  ];
}

export function ErrorNotice({
  error,
  retry,
  unfinished,
}: {
  error: unknown;
  retry?: () => void;
  /** What to finish after "Sign in again". */
  unfinished?: () => Unfinished | undefined;
}): ReactNode {
  if (!error) return null;
  return (
    <Alert color="red">
      <Stack gap={6} align="start">
        {messagesOf(error).map((message) => (
          <Text key={message} size="sm" fw={500}>
            {message}
          </Text>
        ))}
        {error instanceof ApiError && error.requestId && (
          <Text size="xs">
            {t(WORDS.requestId)}: <code>{error.requestId}</code>
          </Text>
        )}
        {hasCode(error, 'reauthentication-required') && (
          <Button size="xs" onClick={() => void beginSignIn({ prompt: 'login' }, unfinished?.())}>
            {t({ en: 'Sign in again', zh: '重新登录' })}
          </Button>
        )}
        {retry && (
          <Button size="xs" variant="default" onClick={retry}>
            {t({ en: 'Try again', zh: '重试' })}
          </Button>
        )}
      </Stack>
    </Alert>
  );
}
