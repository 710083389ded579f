import { Checkbox, Group, Text, Textarea } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId, dataOf } from '../api/client';
import type { Schemas } from '../api/types';
import { WORDS } from '../labels';
import { labelOf, t, type Words } from '../language';
import { Action } from '../parts/action';
import { Field, Ticks } from '../parts/fields';
import type { Values } from '../parts/form';
import { Aside, Section, Tag } from '../parts/layout';
import { PagedList } from '../parts/lists';
import { revealSecret } from '../parts/notices';
import { CLIENT_SCOPES } from '../scopes';

type Client = Schemas['OauthClient'];

const GRANTS = { en: 'Grant types', zh: '授权方式' };
const GRANT_TYPES: Record<Schemas['NewClient']['grantTypes'][number], Words> = {
  authorization_code: { en: 'Authorization code', zh: '授权码' },
  refresh_token: { en: 'Refresh token', zh: '刷新令牌' },
  client_credentials: { en: 'Client credentials', zh: '客户端凭据' },
  'urn:ietf:params:oauth:grant-type:device_code': { en: 'Device code', zh: '设备码' },
  'urn:uclcssa:params:oauth:grant-type:wechat-code': { en: 'WeChat code', zh: '微信登录码' },
};

export function Clients(): ReactNode {
  return (
    <Section
      lead={{
        en: 'Sites and apps that may offer "Sign in with UCLCSSA".',
        zh: '可以使用学联账号登录的网站和应用。',
      }}
      actions={
        <Action
          isPrimary
          isWide
          label={{ en: 'Register a client', zh: '注册客户端' }}
          confirm={WORDS.save}
          done={WORDS.saved}
          submit={async (values) =>
            reveal(
              await dataOf(
                api.POST('/oauth-clients', {
                  body: { ...settingsOf(values), public: values.text('public') === 'on' },
                }),
              ),
            )
          }
        >
          <ClientFields />
          <Checkbox
            name="public"
            label={t({
              en: 'Public: an app that cannot keep a secret',
              zh: '公开客户端：无法保管密钥的应用',
            })}
          />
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
            { en: 'Client id', zh: '客户端 ID' },
            ({ id }) => (
              <Text ff="monospace" size="sm">
                {id}
              </Text>
            ),
          ],
          [GRANTS, ({ grantTypes }) => grantTypes.map((type) => labelOf(GRANT_TYPES, type)).join(', ')],
          [WORDS.scopes, ({ scopes }) => scopes.join(', ')],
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
        submit={(values) => api.PATCH('/oauth-clients/{id}', { ...byId(id), body: settingsOf(values) })}
      >
        <ClientFields client={client} />
      </Action>
      {!client.public && (
        <Action
          isDestructive
          label={{ en: 'Replace secret', zh: '更换密钥' }}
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

function ClientFields({ client }: { client?: Client }): ReactNode {
  const hint = t({ en: 'One on each line.', zh: '每行一个。' });
  return (
    <>
      <Field name="name" label={WORDS.title} initial={client?.name} required />
      <Textarea
        name="redirectUris"
        label={t({ en: 'Redirect URIs', zh: '回调地址' })}
        description={hint}
        defaultValue={client?.redirectUris.join('\n')}
      />
      <Textarea
        name="postLogoutRedirectUris"
        label={t({ en: 'URIs after sign-out', zh: '退出后跳转地址' })}
        description={hint}
        defaultValue={client?.postLogoutRedirectUris.join('\n')}
      />
      <Ticks
        name="grantTypes"
        label={GRANTS}
        options={GRANT_TYPES}
        initial={client?.grantTypes ?? ['authorization_code']}
      />
      <Ticks
        name="scopes"
        label={WORDS.scopes}
        options={CLIENT_SCOPES}
        initial={client?.scopes ?? ['openid', 'profile']}
      />
    </>
  );
}

function settingsOf(values: Values): Schemas['NewClient'] {
  return {
    name: values.text('name'),
    redirectUris: values.lines('redirectUris'),
    postLogoutRedirectUris: values.lines('postLogoutRedirectUris'),
    grantTypes: values.all('grantTypes'),
    scopes: values.all('scopes'),
  };
}

function reveal({ secret }: Client): void {
  if (secret) revealSecret({ en: 'Client secret', zh: '客户端密钥' }, secret);
}
