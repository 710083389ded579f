import { Radio, SimpleGrid, Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api } from '../../api/client';
import { everyPage } from '../../api/every-page';
import type { Schemas } from '../../api/types';
import { WORDS } from '../../labels';
import { t, type Words } from '../../language';
import { Field, LongField, Tick, Ticks } from '../../parts/fields';
import type { Values } from '../../parts/form';
import { CLIENT_SCOPES, MACHINE_SCOPES } from '../../scopes';
import { type Preset, type PresetName, PRESETS } from './client-presets';

type Client = Schemas['OauthClient'];

export const GRANTS = { en: 'Grant types', zh: '授权方式' };
export const GRANT_TYPES: Record<Schemas['NewClient']['grantTypes'][number], Words> = {
  authorization_code: { en: 'Authorization code', zh: '授权码' },
  refresh_token: { en: 'Refresh token', zh: '刷新令牌' },
  client_credentials: { en: 'Client credentials', zh: '客户端凭据' },
  'urn:ietf:params:oauth:grant-type:device_code': { en: 'Device code', zh: '设备码' },
  'urn:uclcssa:params:oauth:grant-type:wechat-code': { en: 'WeChat code', zh: '微信登录码' },
};
export const RESERVED_GROUPS = {
  admin: { en: 'Admins', zh: '管理员' },
  staff: { en: 'Staff', zh: '工作人员' },
  paid: { en: 'Paid members', zh: '会员' },
  ucl: { en: 'Verified at UCL', zh: '已通过 UCL 验证' },
};

export function NewClientFields(): ReactNode {
  const [name, setName] = useState<PresetName>('website');
  const preset: Preset = PRESETS[name];
  return (
    <>
      <Radio.Group name="preset" label={t(WORDS.type)} value={name} onChange={(value) => setName(value)}>
        <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs" mt={4}>
          {Object.entries(PRESETS).map(([value, { title, hint }]) => (
            <Radio key={value} value={value} label={t(title)} description={t(hint)} />
          ))}
        </SimpleGrid>
      </Radio.Group>
      <Field name="name" label={WORDS.title} required />
      <ClientFields key={name} client={preset.settings} example={preset.redirectExample} />
    </>
  );
}

export function ClientFields({
  client,
  example,
}: {
  client: Partial<Client> & Pick<Client, 'public' | 'grantTypes' | 'scopes'>;
  example?: string;
}): ReactNode {
  const [grants, setGrants] = useState<readonly string[]>(client.grantTypes);
  const isMachine = grants.includes('client_credentials');
  const signsIn = !isMachine || grants.length > 1;
  const scopes = Object.entries(signsIn ? CLIENT_SCOPES : MACHINE_SCOPES).filter(
    ([scope]) => isMachine || scope !== 'members:read',
  );
  const grantTypes = Object.entries(GRANT_TYPES).filter(
    ([type]) => !client.public || type !== 'client_credentials',
  );
  const scopeTicks = (
    <Ticks name="scopes" label={WORDS.scopes} options={Object.fromEntries(scopes)} initial={client.scopes} />
  );
  return (
    <>
      {signsIn ? (
        <LongField
          name="redirectUris"
          label={{ en: 'Redirect URIs', zh: '回调地址' }}
          hint={WORDS.oneALine}
          placeholder={example}
          initial={client.redirectUris?.join('\n')}
        />
      ) : (
        scopeTicks
      )}
      <details open={client.id !== undefined}>
        <summary>{t({ en: 'More settings', zh: '更多设置' })}</summary>
        <Stack gap="sm" mt="sm">
          <Ticks
            name="grantTypes"
            label={GRANTS}
            options={Object.fromEntries(grantTypes)}
            initial={client.grantTypes}
            onChange={setGrants}
          />
          {signsIn && scopeTicks}
          {signsIn && <SignInFields client={client} />}
        </Stack>
      </details>
    </>
  );
}

function SignInFields({ client }: { client: Partial<Client> }): ReactNode {
  const groups = useQuery({
    queryKey: ['every-group'],
    queryFn: () => everyPage((query) => api.GET('/groups', { params: { query } })),
  });
  // The client's own come first, so that saving before the rest have loaded cannot open it to everyone.
  const names = [...(client.allowedGroups ?? []), ...(groups.data ?? []).map(({ name }) => name)];
  return (
    <>
      <Ticks
        name="allowedGroups"
        label={{ en: 'Who may sign in (everyone, if none is ticked)', zh: '允许登录的分组（不选则不限）' }}
        options={{
          ...Object.fromEntries(names.map((name) => [name, { en: name, zh: name }])),
          ...RESERVED_GROUPS,
        }}
        initial={client.allowedGroups}
      />
      <Tick
        name="requireEmail"
        label={{ en: 'Require a confirmed address', zh: '要求已验证的邮箱' }}
        hint={{ en: 'Someone who has none adds one first.', zh: '没有邮箱的用户需要先添加并验证邮箱。' }}
        initial={client.requireEmail}
      />
      {!client.public && (
        <Tick
          name="requirePkce"
          label={{ en: 'Require PKCE', zh: '要求使用 PKCE' }}
          initial={client.requirePkce}
        />
      )}
      <LongField
        name="postLogoutRedirectUris"
        label={{ en: 'URIs after sign-out', zh: '退出后跳转地址' }}
        hint={WORDS.oneALine}
        initial={client.postLogoutRedirectUris?.join('\n')}
      />
      <Field
        name="backchannelLogoutUri"
        type="url"
        label={{ en: 'Back-channel logout URI', zh: '退出通知地址' }}
        hint={{
          en: 'Is told when someone must be signed out there.',
          zh: '需要让用户在该应用退出登录时，服务器会通知此地址。',
        }}
        initial={client.backchannelLogoutUri}
      />
    </>
  );
}

export function settingsOf(values: Values, isPublic: boolean): Schemas['NewClient'] {
  return {
    name: values.text('name'),
    redirectUris: values.lines('redirectUris'),
    postLogoutRedirectUris: values.lines('postLogoutRedirectUris'),
    grantTypes: values.all('grantTypes'),
    scopes: values.all('scopes'),
    allowedGroups: values.all('allowedGroups'),
    requireEmail: values.has('requireEmail'),
    requirePkce: isPublic || values.has('requirePkce'),
    backchannelLogoutUri: values.text('backchannelLogoutUri') || null,
  };
}
