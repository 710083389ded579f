import { Button, Checkbox, Group, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { everyPage, type Position } from '../api/every-page';
import { formatNumber } from '../format';
import { t } from '../language';
import { ErrorNotice } from './error-notice';
import { type ListProps, PagedList } from './lists';

/** Each hundred is a call. */
const MOST = 5000;

interface Props<T> extends ListProps<T, Position> {
  /** Tells a screen reader whose box it is. */
  readonly nameOf: (row: T) => string;
  readonly actions: (rows: T[], clear: () => void) => ReactNode;
}

/** A selection lasts from page to page, and ends when the filters change. */
export function SelectableList<T extends { id: string }>({ nameOf, actions, ...list }: Props<T>): ReactNode {
  const name = JSON.stringify(list.name);
  const [selection, setSelection] = useState({ name, rows: [] as T[] });
  const chosen = selection.name === name ? selection.rows : [];
  const choose = (rows: T[]): void =>
    setSelection({ name, rows: [...new Map(rows.map((row) => [row.id, row])).values()] });
  // Not in onSuccess, which would see filters that changed in the meantime.
  const all = useMutation({ mutationFn: async () => choose(await everyPage(list.load)) });
  const count = formatNumber(chosen.length);
  return (
    <PagedList
      {...list}
      tick={(row) => (
        <Checkbox
          aria-label={t({ en: `Select ${nameOf(row)}`, zh: `选择 ${nameOf(row)}` })}
          checked={chosen.some(({ id }) => id === row.id)}
          onChange={({ currentTarget: { checked } }) =>
            choose(checked ? [...chosen, row] : chosen.filter(({ id }) => id !== row.id))
          }
        />
      )}
      above={(total) => (
        <>
          <Group className="selection" gap="xs">
            {chosen.length > 0 && (
              <>
                <Text size="sm" fw={600}>
                  {t({ en: `${count} selected`, zh: `已选 ${count}` })}
                </Text>
                {actions(chosen, () => choose([]))}
                <Button size="xs" variant="subtle" px={4} onClick={() => choose([])}>
                  {t({ en: 'Clear', zh: '清空' })}
                </Button>
              </>
            )}
            {chosen.length < total && total <= MOST && (
              <Button size="xs" variant="default" loading={all.isPending} onClick={() => all.mutate()}>
                {t({ en: `Select all ${formatNumber(total)}`, zh: `全选 ${formatNumber(total)} 项` })}
              </Button>
            )}
            {total > MOST && (
              <Text size="sm" c="dimmed">
                {t({
                  en: `To select all, narrow the list to ${formatNumber(MOST)}.`,
                  zh: `如需全选，请先筛选到 ${formatNumber(MOST)} 项以内。`,
                })}
              </Text>
            )}
          </Group>
          <ErrorNotice error={all.error} />
        </>
      )}
    />
  );
}
