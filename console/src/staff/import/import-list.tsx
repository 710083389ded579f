import { Button, FileInput, NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { t } from '../../language';
import { optionsOf } from '../../parts/fields';
import { Section } from '../../parts/layout';
import { ImportPreview, type Outcome } from './import-preview';
import { ImportReport } from './import-report';
import type { ImportOptions } from './send-list';

const AUTOMATIC = { en: 'Work it out', zh: '自动识别' };
const DATE_ORDERS = {
  '': AUTOMATIC,
  dmy: { en: 'Day first (31/01/2027)', zh: '日在前（31/01/2027）' },
  mdy: { en: 'Month first (01/31/2027)', zh: '月在前（01/31/2027）' },
};
const ENCODINGS = {
  '': AUTOMATIC,
  'utf-8': { en: 'UTF-8', zh: 'UTF-8' },
  gb18030: { en: 'Chinese (GB18030)', zh: '简体中文（GB18030）' },
  big5: { en: 'Traditional Chinese (Big5)', zh: '繁体中文（Big5）' },
  'utf-16le': { en: 'UTF-16', zh: 'UTF-16' },
  macintosh: { en: 'Western (Mac)', zh: '西欧（Mac）' },
  'windows-1252': { en: 'Western (Windows-1252)', zh: '西欧（Windows-1252）' },
};

/** `turn` tells one choice of a file from the next, since a corrected file keeps its name. */
interface Chosen {
  readonly file: File;
  readonly turn: string;
}

export function ImportList(): ReactNode {
  const [chosen, setChosen] = useState<Chosen | null>(null);
  const [options, setOptions] = useState<ImportOptions>({});
  const [result, setResult] = useState<Outcome | null>(null);
  const choose = (name: keyof ImportOptions, value: string): void =>
    setOptions({ ...options, [name]: value || undefined });
  const chooseSheet = useDebouncedCallback((name: string) => choose('sheet', name), 600);

  return (
    <>
      <Section
        title={{ en: 'Choose a member list', zh: '选择会员名单' }}
        lead={{
          en: 'Excel or CSV, such as a form tool exports, with a column of e-mail addresses or account ids. You see a preview before anything is saved.',
          zh: '支持 Excel 或 CSV，问卷工具导出的文件也可以，须有邮箱或账号 ID 一列。保存之前会先显示预览。',
        }}
      >
        <SimpleGrid cols={{ base: 1, sm: 2, lg: 4 }}>
          <FileInput
            key={chosen?.turn}
            label={t({ en: 'File', zh: '文件' })}
            placeholder={t({ en: 'Choose a file…', zh: '选择文件…' })}
            accept=".xlsx,.csv,.tsv,.txt"
            value={chosen?.file ?? null}
            onChange={(file) => {
              setChosen(file && { file, turn: crypto.randomUUID() });
              setResult(null);
            }}
          />
          <NativeSelect
            label={t({ en: 'Dates', zh: '日期顺序' })}
            data={optionsOf(DATE_ORDERS)}
            value={options.dateOrder ?? ''}
            onChange={(event) => choose('dateOrder', event.currentTarget.value)}
          />
          <NativeSelect
            label={t({ en: 'Encoding', zh: '文件编码' })}
            data={optionsOf(ENCODINGS)}
            value={options.encoding ?? ''}
            onChange={(event) => choose('encoding', event.currentTarget.value)}
          />
          <TextInput
            label={t({ en: 'Sheet', zh: '工作表' })}
            placeholder={t(AUTOMATIC)}
            onChange={(event) => chooseSheet(event.currentTarget.value.trim())}
          />
        </SimpleGrid>
      </Section>
      {chosen && (
        <ImportPreview
          key={`${chosen.turn}/${options.sheet}`}
          file={chosen.file}
          reading={options}
          onDone={(outcome) => {
            setResult(outcome);
            setChosen(null);
          }}
        />
      )}
      {result && (
        <Section
          title={{ en: 'The list is imported', zh: '名单已导入' }}
          actions={
            <Button size="xs" component="a" href="#/members">
              {t({ en: 'See the members', zh: '查看用户列表' })}
            </Button>
          }
        >
          <ImportReport {...result} />
        </Section>
      )}
    </>
  );
}
