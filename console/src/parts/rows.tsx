import { Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { BLANK } from '../format';
import { t, type Words } from '../language';
import { RowId } from './form';

export type Column<T> = readonly [heading: Words, cell: (row: T) => ReactNode];

export interface Look<T> {
  readonly columns: readonly Column<T>[];
  readonly empty: Words;
  /** A box that selects the row. */
  readonly tick?: (row: T) => ReactNode;
}

function idOf(row: object, index: number): string {
  return 'id' in row && typeof row.id === 'string' ? row.id : String(index);
}

export function Rows<T extends object>({
  rows,
  columns,
  empty,
  tick,
}: Look<T> & { rows: readonly T[] }): ReactNode {
  if (rows.length === 0)
    return (
      <Text c="dimmed" size="sm" ta="center" py="lg">
        {t(empty)}
      </Text>
    );
  return (
    <div style={{ overflowX: 'auto' }}>
      <Table className="rows" verticalSpacing="xs">
        <Table.Thead>
          <Table.Tr>
            {tick && <Table.Td />}
            {columns.map(([heading]) => (
              <Table.Th key={heading.en}>{t(heading)}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row, index) => (
            // By id where there is one, so that an open dialog stays with its record when the list shifts.
            <Table.Tr key={idOf(row, index)}>
              {tick && <Table.Td className="tick">{tick(row)}</Table.Td>}
              {columns.map(([heading, cell]) => (
                <Table.Td key={heading.en} data-label={t(heading)}>
                  <RowId value={idOf(row, index)}>
                    <div>{cell(row) ?? BLANK}</div>
                  </RowId>
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}
