import type { ReactNode } from 'react';
import { api, byId, dataOf } from '../api/client';
import { WORDS } from '../labels';
import { labelOf, t } from '../language';
import { Action } from '../parts/action';
import { Choice } from '../parts/fields';
import { Section, Time } from '../parts/layout';
import { PagedList } from '../parts/lists';
import { CLIENT_SCOPES } from '../scopes';

const PROVIDER = { en: 'Provider', zh: '登录方式' };
const WECHAT = { en: 'WeChat', zh: '微信' };
const FACEBOOK = { en: 'Facebook', zh: 'Facebook' };
const PROVIDERS = { wechat: WECHAT, facebook: FACEBOOK };
// A phone cannot scan its own screen, so WeChat's browser has a way of its own.
const LINKABLE = {
  [/MicroMessenger/i.test(navigator.userAgent) ? 'wechat-service' : 'wechat-web']: WECHAT,
  facebook: FACEBOOK,
};

export function Connections(): ReactNode {
  return (
    <>
      <Section
        title={{ en: 'Linked identities', zh: '已绑定的身份' }}
        lead={{ en: 'Other ways to sign in to this account.', zh: '登录此账号的其他方式。' }}
        actions={
          <Action
            label={{ en: 'Link another', zh: '添加绑定' }}
            confirm={{ en: 'Continue', zh: '继续' }}
            submit={async (values) =>
              location.assign(
                (await dataOf(api.POST('/users/me/identities/{id}', byId(values.text('provider')))))
                  .authorizeUrl,
              )
            }
          >
            <Choice name="provider" label={PROVIDER} options={LINKABLE} />
          </Action>
        }
      >
        <PagedList
          name={['identities']}
          empty={{ en: 'Nothing is linked.', zh: '尚未绑定其他身份。' }}
          load={(query) => api.GET('/users/me/identities', { params: { query } })}
          columns={[
            [PROVIDER, ({ provider }) => labelOf(PROVIDERS, provider)],
            [{ en: 'App id', zh: '应用 ID' }, ({ appId }) => appId],
            [WORDS.time, ({ createdAt }) => <Time at={createdAt} />],
            [
              WORDS.actions,
              ({ id }) => (
                <Action
                  isDestructive
                  label={{ en: 'Unlink', zh: '解除绑定' }}
                  question={{
                    en: 'It will no longer sign you in to this account.',
                    zh: '解除后将无法再用它登录此账号。',
                  }}
                  done={{ en: 'Unlinked.', zh: '已解除绑定。' }}
                  submit={() => api.DELETE('/users/me/identities/{id}', byId(id))}
                />
              ),
            ],
          ]}
        />
      </Section>
      <Section title={{ en: 'Authorised apps', zh: '已授权的应用' }}>
        <PagedList
          name={['grants']}
          empty={{ en: 'You have authorised no app.', zh: '你还没有授权任何应用。' }}
          load={(query) => api.GET('/users/me/grants', { params: { query } })}
          columns={[
            [{ en: 'App', zh: '应用' }, ({ clientName }) => clientName],
            [
              WORDS.scopes,
              ({ scopes }) => scopes.map((scope) => labelOf(CLIENT_SCOPES, scope)).join(t(WORDS.comma)),
            ],
            [WORDS.time, ({ createdAt }) => <Time at={createdAt} />],
            [
              WORDS.actions,
              ({ id, clientName }) => (
                <Action
                  isDestructive
                  label={{ en: 'Revoke', zh: '撤销授权' }}
                  question={{
                    en: `${clientName} loses its access at once.`,
                    zh: `${clientName} 将立即失去访问权限。`,
                  }}
                  done={{ en: 'Revoked.', zh: '已撤销授权。' }}
                  submit={() => api.DELETE('/users/me/grants/{id}', byId(id))}
                />
              ),
            ],
          ]}
        />
      </Section>
    </>
  );
}
