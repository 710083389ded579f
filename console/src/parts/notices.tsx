import { Affix, Button, Code, CopyButton, Group, Modal, Paper, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { WORDS } from '../labels';
import { t, type Words } from '../language';
import { Store, useStore } from '../store';

const toast = new Store<Words | null>(null);
const secret = new Store<{ title: Words; value: string } | null>(null);
const message = new Store<{ title: Words; text: Words; lines: readonly string[] } | null>(null);
let timer: ReturnType<typeof setTimeout>;

export function announce(words: Words): void {
  toast.set(words);
  clearTimeout(timer);
  timer = setTimeout(() => toast.set(null), 5000);
}

/** For what must not be missed: it stays until it is closed. */
export function tell(title: Words, text: Words, lines: readonly string[] = []): void {
  message.set({ title, text, lines });
}

/** For what the server gives only once. */
export function revealSecret(title: Words, value: string): void {
  secret.set({ title, value });
}

export function Notices(): ReactNode {
  const words = useStore(toast);
  const told = useStore(message);
  const shown = useStore(secret);
  return (
    <>
      <Affix
        position={{ bottom: 16, right: 16 }}
        zIndex={400}
        role="status"
        style={{ pointerEvents: 'none' }}
      >
        {words && (
          <Paper bg="dark.8" c="white" px="md" py="sm" shadow="md">
            {t(words)}
          </Paper>
        )}
      </Affix>
      {told && (
        <Modal
          opened
          onClose={() => message.set(null)}
          withCloseButton={false}
          title={<b>{t(told.title)}</b>}
          zIndex={300}
        >
          <Stack gap="xs" style={{ overflowWrap: 'anywhere' }}>
            {[t(told.text), ...told.lines].map((line, index) => (
              <Text key={index} size="sm">
                {line}
              </Text>
            ))}
            <Button ml="auto" onClick={() => message.set(null)}>
              {t(WORDS.close)}
            </Button>
          </Stack>
        </Modal>
      )}
      {shown && (
        <Modal
          opened
          onClose={() => undefined}
          withCloseButton={false}
          title={<b>{t(shown.title)}</b>}
          zIndex={300}
        >
          <Stack>
            <Text size="sm">
              {t({
                en: 'Keep this somewhere safe. It is shown only once.',
                zh: '请妥善保存，此内容只显示一次。',
              })}
            </Text>
            <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
              {shown.value}
            </Code>
            <Group justify="end">
              <CopyButton value={shown.value}>
                {({ copied, copy }) => (
                  <Button variant="default" onClick={copy}>
                    {t(copied ? { en: 'Copied', zh: '已复制' } : { en: 'Copy', zh: '复制' })}
                  </Button>
                )}
              </CopyButton>
              <Button onClick={() => secret.set(null)}>{t({ en: 'I have saved it', zh: '我已保存' })}</Button>
            </Group>
          </Stack>
        </Modal>
      )}
    </>
  );
}
