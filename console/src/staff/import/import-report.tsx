import { Alert, Group, SimpleGrid, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { download } from '../../download';
import { formatDate, formatNumber, fullName } from '../../format';
import { WORDS } from '../../labels';
import { labelOf, t } from '../../language';
import { Form } from '../../parts/form';
import { Figure } from '../../parts/layout';
import { Rows } from '../../parts/rows';
import { nameOf, TierName } from '../../parts/tiers';
import { FIELDS, letterOf } from './column-mapping';
import { type ImportOptions, rejectedRows, type Report } from './send-list';

const ROW = { en: 'Row', zh: '行号' };
/** A wrong file can have 200,000 bad rows, which would freeze the page. */
const SHOWN = 100;

export function ImportReport({
  file,
  options,
  report,
}: {
  file: File;
  options: ImportOptions;
  report: Report;
}): ReactNode {
  const { created, updated, unchanged, rejected, ignoredColumns, ignoredRows, ignoredSheets, sample } =
    report;
  const columns = ignoredColumns.map(({ column, header }) => `${header} (${letterOf(column)})`).join(', ');
  const rows = ignoredRows.slice(0, SHOWN).join(', ') + (ignoredRows.length > SHOWN ? '…' : '');
  const sheets = ignoredSheets.join(', ');
  const newTiers = report.newTiers.map((name) => t(nameOf({ name }))).join(t(WORDS.comma));
  return (
    <>
      <SimpleGrid cols={{ base: 2, sm: 4 }}>
        <Figure label={{ en: 'New', zh: '新增' }} value={formatNumber(created)} />
        <Figure label={{ en: 'Changed', zh: '更新' }} value={formatNumber(updated)} />
        <Figure label={{ en: 'Unchanged', zh: '无变化' }} value={formatNumber(unchanged)} />
        <Figure label={{ en: 'Rejected', zh: '被拒绝' }} value={formatNumber(rejected.length)} />
      </SimpleGrid>
      <SimpleGrid cols={{ base: 2, sm: 4 }}>
        <Figure
          label={{ en: 'Memberships started', zh: '开通会员' }}
          value={formatNumber(report.memberships.started)}
        />
        <Figure
          label={{ en: 'Extended', zh: '延长会员资格' }}
          value={formatNumber(report.memberships.extended)}
        />
        <Figure
          label={{ en: 'Shortened', zh: '缩短会员资格' }}
          value={formatNumber(report.memberships.shortened)}
        />
      </SimpleGrid>
      {(newTiers || columns || rows || sheets) && (
        <Alert color="yellow" role="note">
          {newTiers && (
            <div>
              {t({
                en: `New unlisted 12-month tiers: ${newTiers}`,
                zh: `新增会员类型（12 个月，不开放申请）：${newTiers}`,
              })}
            </div>
          )}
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
            <Form
              isSmall
              label={{ en: 'Download them', zh: '下载被拒绝的行' }}
              submit={async () => download('rejected-rows.csv', await rejectedRows(file, options))}
            />
          </Group>
          <Rows
            rows={rejected.slice(0, SHOWN)}
            empty={WORDS.none}
            columns={[
              [ROW, ({ row }) => row],
              [{ en: 'Field', zh: '字段' }, ({ field }) => field && labelOf(FIELDS, field)],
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
          [WORDS.email, ({ email, id }) => email || id],
          [WORDS.name, (row) => fullName(row) || null],
          [
            WORDS.tier,
            ({ tier, member }) => (tier ? <TierName code={tier} /> : member ? t(WORDS.yes) : null),
          ],
          [WORDS.lastDay, ({ expiresAt }) => formatDate(expiresAt)],
        ]}
      />
    </>
  );
}
