import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Group } from '@mantine/core';
import { api, byId, dataOf } from '../api/client';
import { everyPage } from '../api/every-page';
import type { Schemas } from '../api/types';
import { WORDS } from '../labels';
import { Action } from '../parts/action';
import { Field } from '../parts/fields';
import type { Values } from '../parts/form';
import { Section, Time } from '../parts/layout';
import { Loaded } from '../parts/loaded';
import { Rows } from '../parts/rows';
import { CAN_MAKE_PASSKEYS, makePasskey } from './passkey-ceremony';

export function Passkeys(): ReactNode {
  const query = useQuery({
    queryKey: ['passkeys'],
    queryFn: () => everyPage((page) => api.GET('/users/me/passkeys', { params: { query: page } })),
  });
  // Those made elsewhere still show, so that a lost device's can be removed from anywhere.
  if (!CAN_MAKE_PASSKEYS && !query.data?.length) return null;
  return (
    <Section
      title={{ en: 'Passkeys', zh: '通行密钥' }}
      lead={{
        en: "Sign in with your fingerprint, face or device's PIN, and no password.",
        zh: '用指纹、面容或锁屏密码登录，无需输入账号密码。',
      }}
      actions={
        CAN_MAKE_PASSKEYS && (
          <Action
            isPrimary
            label={{ en: 'Add a passkey', zh: '添加通行密钥' }}
            confirm={{ en: 'Continue', zh: '继续' }}
            done={{ en: 'The passkey is added.', zh: '通行密钥已添加。' }}
            submit={add}
          >
            <Field
              name="name"
              label={WORDS.title}
              hint={{ en: 'Such as "My phone".', zh: '例如“我的手机”。' }}
              required
            />
          </Action>
        )
      }
    >
      <Loaded query={query}>
        {(passkeys) => (
          <Rows
            rows={passkeys}
            empty={{ en: 'You have no passkey.', zh: '你还没有通行密钥。' }}
            columns={[
              [WORDS.title, ({ name }) => name],
              [WORDS.created, ({ createdAt }) => <Time at={createdAt} />],
              [WORDS.lastUsed, ({ lastUsedAt }) => <Time at={lastUsedAt} />],
              [WORDS.actions, (passkey) => <PasskeyActions passkey={passkey} />],
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}

async function add(values: Values): Promise<void> {
  const credential = await makePasskey(await dataOf(api.POST('/users/me/passkeys/options')));
  await api.POST('/users/me/passkeys', {
    body: { name: values.text('name').trim() || undefined, credential },
  });
}

function PasskeyActions({ passkey: { id, name } }: { passkey: Schemas['Passkey'] }): ReactNode {
  return (
    <Group gap="xs">
      <Action
        label={WORDS.rename}
        confirm={WORDS.save}
        done={WORDS.saved}
        submit={(values) =>
          api.PATCH('/users/me/passkeys/{id}', { ...byId(id), body: { name: values.text('name') } })
        }
      >
        <Field name="name" label={WORDS.title} initial={name} required />
      </Action>
      <Action
        isDestructive
        label={{ en: 'Remove', zh: '删除' }}
        question={{ en: `"${name}" will no longer sign you in.`, zh: `删除后将无法再用“${name}”登录。` }}
        done={{ en: 'The passkey is removed.', zh: '通行密钥已删除。' }}
        submit={() => api.DELETE('/users/me/passkeys/{id}', byId(id))}
      />
    </Group>
  );
}
