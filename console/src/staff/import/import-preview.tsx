import { Button, Checkbox, SimpleGrid } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { formatNumber } from '../../format';
import { language, t } from '../../language';
import { Action } from '../../parts/action';
import { ErrorNotice } from '../../parts/error-notice';
import { Choice, Tick } from '../../parts/fields';
import { Section } from '../../parts/layout';
import { Loaded, Loading } from '../../parts/loaded';
import { LOCALES } from '../../parts/name-fields';
import { TierChoice, useTiers } from '../../parts/tiers';
import { ColumnMapping } from './column-mapping';
import { ImportReport } from './import-report';
import { type ImportOptions, previewList, type Report, sendList } from './send-list';

export interface Outcome {
  readonly file: File;
  readonly options: ImportOptions;
  readonly report: Report;
}

/** `reading` is how the file is decoded. What its columns mean is settled here. */
export function ImportPreview({
  file,
  reading,
  onDone,
}: {
  file: File;
  reading: ImportOptions;
  onDone: (outcome: Outcome) => void;
}): ReactNode {
  // A corrected file keeps its name, so that cannot be the key.
  const [turn] = useState(() => crypto.randomUUID());
  const [columns, setColumns] = useState<Record<string, number | null>>();
  const [typedTier, setTier] = useState('');
  const [tier] = useDebouncedValue(typedTier.trim(), 300);
  const [keepLonger, setKeepLonger] = useState(true);
  const options = { ...reading, columns, tier: tier || undefined, keepLonger };
  const query = useQuery({
    queryKey: ['preview', turn, options, language.get()],
    queryFn: () => previewList(file, options),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const isBusy = query.isPlaceholderData || tier !== typedTier.trim();
  const report = isBusy ? undefined : query.data?.report;
  return (
    <>
      <Section
        title={{ en: 'Columns', zh: '各列的含义' }}
        lead={{
          en: 'Check what each is read as, and correct any that is wrong.',
          zh: '请核对每一列的识别结果，如有错误可直接修改。',
        }}
        actions={
          columns && (
            <Button size="xs" variant="default" onClick={() => setColumns(undefined)}>
              {t({ en: 'Undo my changes', zh: '恢复自动识别' })}
            </Button>
          )
        }
      >
        <Loaded query={query}>
          {(preview) => (
            <>
              <ColumnMapping
                {...preview}
                isBusy={isBusy}
                onChoose={(changes) => setColumns({ ...columns, ...changes })}
              />
              {preview.questions.length === 0 && <ErrorNotice error={preview.refusal} />}
            </>
          )}
        </Loaded>
        <SimpleGrid cols={{ base: 1, sm: 2 }} style={{ alignItems: 'end' }}>
          <Loaded query={useTiers()}>
            {(tiers) => (
              <TierChoice
                tiers={tiers}
                label={{ en: 'Tier for every row that names none', zh: '未填写会员类型的行，统一设为' }}
                unset={{ en: 'None', zh: '不设置' }}
                value={typedTier}
                onChange={setTier}
              />
            )}
          </Loaded>
          <Checkbox
            label={t({ en: 'Keep a longer membership', zh: '保留更长的会员资格' })}
            description={t({
              en: 'Leave it alone if it outlasts what the row says.',
              zh: '现有会员资格比名单中的更晚到期时，不作改动。',
            })}
            checked={keepLonger}
            onChange={(event) => setKeepLonger(event.currentTarget.checked)}
          />
        </SimpleGrid>
      </Section>
      {isBusy && <Loading />}
      {report && (
        <Section
          title={{ en: 'Preview', zh: '预览' }}
          lead={{ en: 'Nothing is saved yet.', zh: '目前尚未保存任何内容。' }}
          actions={
            report.created + report.updated > 0 && (
              <Confirm preview={{ file, options, report }} onDone={onDone} />
            )
          }
        >
          <ImportReport file={file} options={options} report={report} />
        </Section>
      )}
    </>
  );
}

function Confirm({
  preview: { file, options, report },
  onDone,
}: {
  preview: Outcome;
  onDone: (outcome: Outcome) => void;
}): ReactNode {
  const [added, changed, shortened] = [report.created, report.updated, report.memberships.shortened].map(
    formatNumber,
  );
  return (
    <Action
      isPrimary
      label={{ en: 'Import this list', zh: '导入此名单' }}
      question={{
        en: `New accounts: ${added}. Changed accounts: ${changed}. Shortened memberships: ${shortened}. Rejected rows are left out.`,
        zh: `将新增 ${added} 个账号，更新 ${changed} 个账号，缩短 ${shortened} 人的会员资格。被拒绝的行不会导入。`,
      }}
      submit={async (values) => {
        const mail = { sendMail: values.has('sendMail'), locale: values.text('locale') };
        onDone({ file, options, report: await sendList(file, { ...options, ...mail, dryRun: false }) });
      }}
    >
      <Tick
        name="sendMail"
        label={{
          en: 'Mail each new member a link that claims their account',
          zh: '给每位新用户发送邀请邮件，附认领账号的链接',
        }}
      />
      <Choice
        name="locale"
        label={{ en: 'Language of the invitation and of later mail', zh: '邀请及今后邮件的语言' }}
        options={LOCALES}
        initial={report.locale.startsWith('zh') ? 'zh-CN' : 'en'}
      />
    </Action>
  );
}
