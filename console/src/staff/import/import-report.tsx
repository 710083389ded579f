import { Alert, Button, Group, SimpleGrid, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schemas } from '../api/types';
import { download } from '../download';
import { formatDate, formatNumber, fullName } from '../format';
import { WORDS } from '../labels';
import { t } from '../language';
import { Figure } from '../parts/layout';
import { Rows } from '../parts/rows';

export type Report = Schemas['ImportReport'];

const ROW = { en: 'Row', zh: '行号' };
/** A wrong file can have 200,000 bad rows, which would freeze the page. */
const SHOWN = 100;

/** As Excel heads its columns: A to Z, then AA. */
function letterOf(column: number): string {
  return column < 1
    ? ''
    : letterOf(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

export function ImportReport({ report }: { report: Report }): ReactNode {
  const { created, updated, unchanged, rejected, ignoredColumns, ignoredRows, ignoredSheets, sample } =
    report;
  const columns = ignoredColumns.map(({ column, header }) => `${header} (${letterOf(column)})`).join(', ');
  const rows = ignoredRows.slice(0, SHOWN).join(', ') + (ignoredRows.length > SHOWN ? '…' : '');
  const sheets = ignoredSheets.join(', ');
  const faults = (): string =>
    rejected.map(({ row, field, message }) => `${row}\t${field ?? ''}\t${message}\r\n`).join('');
  return (
    <>
      <SimpleGrid cols={{ base: 2, sm: 4 }}>
        <Figure label={{ en: 'New', zh: '新增' }} value={formatNumber(created)} />
        <Figure label={{ en: 'Changed', zh: '更新' }} value={formatNumber(updated)} />
        <Figure label={{ en: 'Unchanged', zh: '无变化' }} value={formatNumber(unchanged)} />
        <Figure label={{ en: 'Rejected', zh: '被拒绝' }} value={formatNumber(rejected.length)} />
      </SimpleGrid>
      {(columns || rows || sheets) && (
        <Alert color="yellow" role="note">
          {columns && <div>{t({ en: `Ignored columns: ${columns}`, zh: `已忽略的列：${columns}` })}</div>}
          {rows && <div>{t({ en: `Ignored rows: ${rows}`, zh: `已忽略的行：${rows}` })}</div>}
          {sheets && <div>{t({ en: `Ignored sheets: ${sheets}`, zh: `已忽略的工作表：${sheets}` })}</div>}
        </Alert>
      )}
      {rejected.length > 0 && (
        <>
          <Group justify="space-between">
            <Title order={3} size="h5">
              {t({ en: 'Rejected rows', zh: '被拒绝的行' })}
              {rejected.length > SHOWN && t({ en: ` (the first ${SHOWN})`, zh: `（前 ${SHOWN} 条）` })}
            </Title>
            <Button
              size="xs"
              variant="default"
              onClick={() => download('rejected-rows.txt', new Blob([faults()]))}
            >
              {t({ en: 'Download all', zh: '全部下载' })}
            </Button>
          </Group>
          <Rows
            rows={rejected.slice(0, SHOWN)}
            empty={WORDS.none}
            columns={[
              [ROW, ({ row }) => row],
              [{ en: 'Field', zh: '字段' }, ({ field }) => field],
              [{ en: 'Problem', zh: '问题' }, ({ message }) => message],
            ]}
          />
        </>
      )}
      <Title order={3} size="h5">
        {t({ en: 'The first rows, as they were read', zh: '前几行的读取结果' })}
      </Title>
      <Rows
        rows={sample}
        empty={{ en: 'No row could be used.', zh: '没有可用的行。' }}
        columns={[
          [ROW, ({ row }) => row],
          [WORDS.email, ({ email }) => email],
          [WORDS.name, (row) => fullName(row) || null],
          [WORDS.tier, ({ tier }) => tier],
          [WORDS.lastDay, ({ expiresAt }) => formatDate(expiresAt)],
        ]}
      />
    </>
  );
}
