import type { ReactNode } from 'react';
import { api, byId, dataOf } from '../api/client';
import { formatDate } from '../format';
import { WORDS } from '../labels';
import { labelOf, t } from '../language';
import { Action } from '../parts/action';
import { Field, Ticks } from '../parts/fields';
import type { Values } from '../parts/form';
import { Section, Time } from '../parts/layout';
import { PagedList } from '../parts/lists';
import { revealSecret } from '../parts/notices';
import { KEY_SCOPES } from '../scopes';

export function ApiKeys(): ReactNode {
  return (
    <Section
      lead={{
        en: 'A key lets a script act as you, within its scopes.',
        zh: '脚本可以用密钥在其权限范围内代表你调用 API。',
      }}
      actions={
        <Action isPrimary isWide label={{ en: 'Create a key', zh: '创建密钥' }} submit={create}>
          <Field name="name" label={WORDS.title} required />
          <Ticks name="scopes" label={WORDS.scopes} options={KEY_SCOPES} initial={['profile:read']} />
          <Field name="expiresAt" type="date" label={WORDS.lastDay} hint={WORDS.noEnd} />
        </Action>
      }
    >
      <PagedList
        name={['api-keys']}
        empty={{ en: 'You have no API key.', zh: '你还没有 API 密钥。' }}
        load={(query) => api.GET('/api-keys', { params: { query } })}
        columns={[
          [WORDS.title, ({ name }) => name],
          [{ en: 'Key', zh: '密钥' }, ({ prefix }) => <code>{prefix}…</code>],
          [
            WORDS.scopes,
            ({ scopes }) => scopes.map((scope) => labelOf(KEY_SCOPES, scope)).join(t(WORDS.comma)),
          ],
          [WORDS.lastUsed, ({ lastUsedAt }) => <Time at={lastUsedAt} />],
          [WORDS.lastDay, ({ expiresAt }) => formatDate(expiresAt)],
          [
            WORDS.actions,
            ({ id, name }) => (
              <Action
                isDestructive
                label={WORDS.delete}
                question={{
                  en: `Whatever uses "${name}" stops working.`,
                  zh: `使用“${name}”的程序将无法继续调用。`,
                }}
                done={{ en: 'The key is deleted.', zh: '密钥已删除。' }}
                submit={() => api.DELETE('/api-keys/{id}', byId(id))}
              />
            ),
          ],
        ]}
      />
    </Section>
  );
}

async function create(values: Values): Promise<void> {
  const { key } = await dataOf(
    api.POST('/api-keys', {
      body: {
        name: values.text('name'),
        scopes: values.all<keyof typeof KEY_SCOPES>('scopes'),
        expiresAt: values.lastDay('expiresAt'),
      },
    }),
  );
  if (key) revealSecret({ en: 'Your new API key', zh: '新的 API 密钥' }, key);
}
