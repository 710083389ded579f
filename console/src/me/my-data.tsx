import { Checkbox, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, dataOf } from '../api/client';
import { download } from '../download';
import { t } from '../language';
import { Action } from '../parts/action';
import { Form } from '../parts/form';
import { Section } from '../parts/layout';
import { session } from '../session/session';

export function MyData(): ReactNode {
  return (
    <>
      <Section
        title={{ en: 'Export', zh: '导出' }}
        lead={{
          en: 'Everything that is stored about you, as one JSON file.',
          zh: '把与你有关的全部数据导出为一个 JSON 文件。',
        }}
      >
        <Form label={{ en: 'Download my data', zh: '下载我的数据' }} submit={exportData} />
      </Section>
      <Section
        title={{ en: 'Deletion', zh: '注销' }}
        lead={{
          en: 'Removes your account, your membership and your data for good.',
          zh: '永久删除你的账号、会员资格和数据。',
        }}
      >
        <Group>
          <Action
            isDestructive
            label={{ en: 'Delete my account', zh: '注销我的账号' }}
            done={{ en: 'Your account is deleted.', zh: '账号已注销。' }}
            submit={deleteAccount}
          >
            <Checkbox
              required
              label={t({ en: 'I understand that this cannot be undone.', zh: '我明白此操作无法撤销。' })}
            />
          </Action>
        </Group>
      </Section>
    </>
  );
}

async function exportData(): Promise<void> {
  const data = await dataOf(api.GET('/users/me/export'));
  download('uclcssa-my-data.json', new Blob([JSON.stringify(data, null, 2)], { type: 'application/json' }));
}

async function deleteAccount(): Promise<void> {
  await api.DELETE('/users/me');
  session.set(null);
}
