import { Alert, Button, NativeSelect, Paper, SimpleGrid, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schemas } from '../../api/types';
import { WORDS } from '../../labels';
import { t, type Words } from '../../language';
import { optionsOf } from '../../parts/fields';

type Column = Schemas['ImportColumn'];

export const FIELDS: Record<NonNullable<Column['field']>, Words> = {
  email: WORDS.email,
  name: { en: 'Whole or given name', zh: '姓名或名' },
  surname: { en: 'Surname', zh: '姓' },
  member: { en: 'Member? (yes or no)', zh: '是否会员' },
  tier: WORDS.tier,
  expiresAt: WORDS.lastDay,
  id: WORDS.accountId,
};

/** As Excel heads its columns: A to Z, then AA. */
export function letterOf(column: number): string {
  return column < 1
    ? ''
    : letterOf(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

/** `onChoose` gets a column's number, or null for none, for each field that changes. */
export function ColumnMapping({
  columns,
  questions,
  isBusy,
  onChoose,
}: Schemas['ImportColumns'] & {
  isBusy: boolean;
  onChoose: (changes: Record<string, number | null>) => void;
}): ReactNode {
  const asShown = Object.keys(FIELDS).map(
    (name) => [name, columns.find(({ field }) => field === name)?.column ?? null] as const,
  );
  return (
    <>
      {questions.length > 0 && (
        <Alert color="yellow">
          <Stack gap="xs" align="start">
            {questions.map((question) => (
              <div key={question}>{question}</div>
            ))}
            {columns.some(({ field }) => field === 'email' || field === 'id') && (
              <Button
                size="xs"
                variant="default"
                disabled={isBusy}
                onClick={() => onChoose(Object.fromEntries(asShown))}
              >
                {t({ en: 'Read the columns as shown', zh: '就按下面的设置读取' })}
              </Button>
            )}
          </Stack>
        </Alert>
      )}
      <SimpleGrid cols={{ base: 1, xs: 2, lg: 4 }} spacing="xs">
        {columns.map(({ column, header, samples, field, note }) => (
          <Paper key={column} withBorder p="xs" bg={field ? 'var(--mantine-primary-color-light)' : undefined}>
            <NativeSelect
              label={`${letterOf(column)} · ${header}`}
              data={optionsOf({ '': { en: 'Ignore', zh: '不导入' }, ...FIELDS })}
              value={field ?? ''}
              onChange={({ currentTarget: { value } }) =>
                isBusy || onChoose({ ...(field && { [field]: null }), ...(value && { [value]: column }) })
              }
            />
            <Text size="xs" c="dimmed" mt={4} lineClamp={2}>
              {samples.join(t(WORDS.comma))}
            </Text>
            {note && (
              <Text size="xs" mt={4}>
                {note}
              </Text>
            )}
          </Paper>
        ))}
      </SimpleGrid>
    </>
  );
}
