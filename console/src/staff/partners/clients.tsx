import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId, dataOf } from '../../api/client';
import type { Schemas } from '../../api/types';
import { WORDS } from '../../labels';
import { labelOf, t } from '../../language';
import { ORGANISATION, PUBLIC_URL } from '../../page-settings';
import { Action } from '../../parts/action';
import { Field } from '../../parts/fields';
import type { Values } from '../../parts/form';
import { Aside, Section, Tag } from '../../parts/layout';
import { PagedList } from '../../parts/lists';
import { revealSettings } from '../../parts/notices';
import { CLIENT_SCOPES } from '../../scopes';
import {
  ClientFields,
  GRANT_TYPES,
  GRANTS,
  NewClientFields,
  RESERVED_GROUPS,
  settingsOf,
} from './client-fields';
import { type PresetName, PRESETS } from './client-presets';

type Client = Schemas['OauthClient'];

export function Clients(): ReactNode {
  return (
    <Section
      lead={{
        en: `Sites and apps that may offer "Sign in with ${ORGANISATION.name}".`,
        zh: '可以使用本站账号登录的网站和应用。',
      }}
      actions={
        <Action
          isPrimary
          isWide
          label={{ en: 'Register a client', zh: '注册客户端' }}
          confirm={WORDS.save}
          submit={register}
        >
          <NewClientFields />
        </Action>
      }
    >
      <PagedList
        name={['oauth-clients']}
        load={(query) => api.GET('/oauth-clients', { params: { query } })}
        empty={{ en: 'No client is registered.', zh: '尚未注册客户端。' }}
        columns={[
          [
            WORDS.title,
            (client) => (
              <>
                {client.name} {client.public && <Tag>{t({ en: 'Public', zh: '公开' })}</Tag>}
                <Aside>{client.redirectUris.join(' ')}</Aside>
              </>
            ),
          ],
          [
            WORDS.clientId,
            ({ id }) => (
              <Text ff="monospace" size="sm">
                {id}
              </Text>
            ),
          ],
          [
            GRANTS,
            ({ grantTypes }) => grantTypes.map((type) => labelOf(GRANT_TYPES, type)).join(t(WORDS.comma)),
          ],
          [
            WORDS.scopes,
            ({ scopes }) => scopes.map((scope) => labelOf(CLIENT_SCOPES, scope)).join(t(WORDS.comma)),
          ],
          [
            { en: 'Open to', zh: '允许登录' },
            ({ allowedGroups }) =>
              allowedGroups.map((name) => labelOf(RESERVED_GROUPS, name)).join(t(WORDS.comma)) ||
              t(WORDS.all),
          ],
          [WORDS.actions, (client) => <ClientActions client={client} />],
        ]}
      />
    </Section>
  );
}

function ClientActions({ client }: { client: Client }): ReactNode {
  const { id, name } = client;
  return (
    <Group gap="xs">
      <Action
        isWide
        label={WORDS.edit}
        confirm={WORDS.save}
        done={WORDS.saved}
        question={{
          en: 'Taking a scope or a grant type away ends all its tokens.',
          zh: '移除权限范围或授权方式会使其全部令牌失效。',
        }}
        submit={(values) =>
          api.PATCH('/oauth-clients/{id}', { ...byId(id), body: settingsOf(values, client.public) })
        }
      >
        <Field name="name" label={WORDS.title} initial={name} required />
        <ClientFields client={client} />
      </Action>
      {!client.public && (
        <Action
          isDestructive
          label={WORDS.replaceSecret}
          question={{
            en: `${name} stops working until it has the new secret.`,
            zh: `${name} 在换用新密钥之前将无法使用。`,
          }}
          submit={async () => reveal(await dataOf(api.POST('/oauth-clients/{id}/secret', byId(id))))}
        />
      )}
      <Action
        isDestructive
        label={WORDS.delete}
        done={{ en: 'The client is deleted.', zh: '客户端已删除。' }}
        submit={() => api.DELETE('/oauth-clients/{id}', byId(id))}
        question={{ en: `This deletes ${name} and all its tokens.`, zh: `将删除 ${name} 及其全部令牌。` }}
      />
    </Group>
  );
}

async function register(values: Values): Promise<void> {
  const isPublic = PRESETS[values.text('preset') as PresetName].settings.public;
  reveal(
    await dataOf(api.POST('/oauth-clients', { body: { ...settingsOf(values, isPublic), public: isPublic } })),
  );
}

/** All that the partner's own settings ask for. */
function reveal({ id, secret }: Client): void {
  revealSettings(
    { en: 'Give these to the app', zh: '请在应用中填写以下信息' },
    [
      [{ en: 'Issuer', zh: '签发方地址' }, PUBLIC_URL],
      [WORDS.clientId, id],
    ],
    secret ? [{ en: 'Client secret', zh: '客户端密钥' }, secret] : undefined,
  );
}
