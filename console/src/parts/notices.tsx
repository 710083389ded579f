import { Affix, Button, Code, CopyButton, Group, Modal, Paper, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { WORDS } from '../labels';
import { t, type Words } from '../language';
import { Store, useStore } from '../store';

type Setting = readonly [label: Words | null, value: string];

const toast = new Store<Words | null>(null);
const secret = new Store<{ title: Words; settings: Setting[]; hidden?: Setting } | null>(null);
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
  revealSettings(title, [], [null, value]);
}

/** Values to copy elsewhere. `hidden` is the one that cannot be looked up again. */
export function revealSettings(title: Words, settings: Setting[], hidden?: Setting): void {
  secret.set({ title, settings, hidden });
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
          <Paper bg="dark.4" c="white" px="md" py="sm" shadow="md">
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
            {shown.settings.map((setting) => (
              <Copyable key={setting[1]} setting={setting} />
            ))}
            {shown.hidden && (
              <>
                <Copyable setting={shown.hidden} />
                <Text size="sm">
                  {t({
                    en: 'Keep this somewhere safe. It is shown only once.',
                    zh: '请妥善保存，此内容只显示一次。',
                  })}
                </Text>
              </>
            )}
            <Button ml="auto" onClick={() => secret.set(null)}>
              {t({ en: 'I have saved it', zh: '我已保存' })}
            </Button>
          </Stack>
        </Modal>
      )}
    </>
  );
}

export function Copyable({ setting: [label, value] }: { setting: Setting }): ReactNode {
  return (
    <div>
      {label && (
        <Text size="sm" fw={500}>
          {t(label)}
        </Text>
      )}
      <Group gap="xs" wrap="nowrap">
        <Code block flex={1} style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
          {value}
        </Code>
        <CopyButton value={value}>
          {({ copied, copy }) => (
            <Button size="xs" flex="none" variant="default" onClick={copy}>
              {t(copied ? { en: 'Copied', zh: '已复制' } : { en: 'Copy', zh: '复制' })}
            </Button>
          )}
        </CopyButton>
      </Group>
    </div>
  );
}
