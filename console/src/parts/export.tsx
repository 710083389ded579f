import type { ReactNode } from 'react';
import { download } from '../download';
import { dayOf } from '../format';
import { WORDS } from '../labels';
import type { Words } from '../language';
import { Action } from './action';
import { Choice } from './fields';

const FORMATS = { xlsx: { en: 'Excel (XLSX)', zh: 'Excel（XLSX）' }, csv: { en: 'CSV', zh: 'CSV' } };

type Format = keyof typeof FORMATS;

export function Export({
  name,
  question,
  load,
}: {
  name: string;
  question: Words;
  load: (format: Format) => Promise<Blob>;
}): ReactNode {
  return (
    <Action
      label={WORDS.export}
      confirm={{ en: 'Download', zh: '下载' }}
      question={question}
      submit={async (values) => {
        const format = values.text('format') as Format;
        download(`${name}-${dayOf(new Date())}.${format}`, await load(format));
      }}
    >
      <Choice name="format" label={WORDS.format} options={FORMATS} />
    </Action>
  );
}
