import { type ReactNode, useState } from 'react';
import { api, byId, dataOf } from '../api/client';
import { queries } from '../api/queries';
import type { Role, Schemas, User } from '../api/types';
import { dayOf, displayName } from '../format';
import { ROLES, WORDS } from '../labels';
import { t } from '../language';
import { Action } from '../parts/action';
import { Choice, Field } from '../parts/fields';
import type { Values } from '../parts/form';
import { Loaded } from '../parts/loaded';
import { nameChanges, NameFields } from '../parts/name-fields';
import { tell } from '../parts/notices';
import { TierChoice, useTiers } from '../parts/tiers';
import { replaceRoute } from '../route';
import { session } from '../session/session';
import { Grant } from './membership/grant';

const DONE = { en: 'Done.', zh: '已完成。' };

async function change({ id }: User, body: Schemas['AccountChanges']): Promise<User> {
  const changed = await dataOf(api.PATCH('/accounts/{id}', { ...byId(id), body }));
  void queries.invalidateQueries({ queryKey: ['name', id] });
  return changed;
}

/** An address that someone else placed, and a password set through it, do not come along to a higher role. */
async function changeRole(before: User, role: Role): Promise<void> {
  const after = await change(before, { role });
  const dropped = [
    !after.email && before.email,
    !after.pendingEmail && before.pendingEmail,
    !after.hasPassword &&
      before.hasPassword &&
      t({ en: 'The password that was set through it', zh: '通过该邮箱设置的密码' }),
  ].filter((each) => typeof each === 'string');
  if (dropped.length === 0) return;
  const name = displayName(before);
  tell(
    { en: 'The role is changed, and an address was removed', zh: '角色已更改，邮箱已移除' },
    {
      en: `Staff put an address on this account, and ${name} had not accepted it. They can sign in another way and add it themselves. Removed:`,
      zh: `该邮箱由工作人员添加，${name} 尚未接受。对方可以用其他方式登录后自行添加。已移除：`,
    },
    dropped,
  );
}

function membershipOf(values: Values): Schemas['MembershipTerms'] {
  return { tier: values.text('tier'), expiresAt: values.lastDay('expiresAt') };
}

function TierField({ initial = '' }: { initial?: string }): ReactNode {
  const [tier, setTier] = useState(initial);
  return (
    <Loaded query={useTiers()}>
      {(tiers) => <TierChoice tiers={tiers} value={tier} onChange={setTier} />}
    </Loaded>
  );
}

export function EditActions({ user }: { user: User }): ReactNode {
  const { membership } = user;
  const name = displayName(user);
  return (
    <>
      <Grant users={[user]} />
      <Action
        label={WORDS.edit}
        confirm={WORDS.save}
        done={WORDS.saved}
        submit={(values) => change(user, nameChanges(values, user))}
      >
        <NameFields user={user} />
      </Action>
      <Action
        label={{ en: 'Set membership', zh: '设置会员资格' }}
        confirm={WORDS.save}
        done={WORDS.saved}
        submit={(values) => change(user, { membership: membershipOf(values) })}
      >
        <TierField initial={membership?.tier} />
        <Field
          name="expiresAt"
          type="date"
          label={WORDS.lastDay}
          hint={WORDS.noEnd}
          initial={membership?.expiresAt && dayOf(membership.expiresAt)}
        />
      </Action>
      {membership && (
        <Action
          isDestructive
          label={{ en: 'End membership', zh: '终止会员资格' }}
          done={DONE}
          submit={() => change(user, { membership: null })}
          question={{
            en: `${name} keeps the account, without a membership.`,
            zh: `${name} 的账号会保留，但不再有会员资格。`,
          }}
        />
      )}
      {user.avatar && (
        <Action
          isDestructive
          label={{ en: 'Remove avatar', zh: '删除头像' }}
          done={DONE}
          submit={() => api.DELETE('/accounts/{id}/avatar', byId(user.id))}
          question={{ en: 'The picture cannot be brought back.', zh: '删除后无法恢复。' }}
        />
      )}
    </>
  );
}

export function AccessActions({ user, me }: { user: User; me: User }): ReactNode {
  const { id, email } = user;
  const name = displayName(user);
  const isAdmin = me.role === 'admin';
  return (
    <>
      {isAdmin && (
        <Action
          label={{ en: 'Change role', zh: '更改角色' }}
          confirm={WORDS.save}
          done={WORDS.saved}
          submit={(values) => changeRole(user, values.text('role') as Role)}
          question={{
            en: 'Staff read and manage every member. Admins also manage staff and OAuth2 clients.',
            zh: '工作人员可以查看和管理所有用户；管理员还可以管理工作人员和 OAuth2 客户端。',
          }}
        >
          <Choice name="role" label={WORDS.role} options={ROLES} initial={user.role} />
        </Action>
      )}
      {email && (
        <Action
          label={{ en: 'Send a password reset', zh: '发送重置密码邮件' }}
          done={DONE}
          submit={() => api.POST('/requests', { body: { type: 'passwordreset', email } })}
          question={{ en: `A link goes to ${email}.`, zh: `重置链接将发送到 ${email}。` }}
        />
      )}
      {isAdmin && user.role === 'member' && (
        <Action
          label={{ en: 'Act as this member', zh: '代该用户登录' }}
          submit={() => impersonate(id)}
          question={{
            en: `You will be signed in as ${name} for up to an hour. This is recorded in the audit trail.`,
            zh: `你将以 ${name} 的身份登录，最长一小时。此操作会记入审计记录。`,
          }}
        />
      )}
      {isAdmin && user.hasSecondFactor && (
        <Action
          isDestructive
          label={{ en: 'Clear second factor', zh: '清除两步验证' }}
          done={DONE}
          submit={() => api.DELETE('/accounts/{id}/second-factor', byId(id))}
          question={{
            en: `Do this only once you are sure that it is ${name} who asks.`,
            zh: `请先确认提出请求的是 ${name} 本人。`,
          }}
        />
      )}
      <Action
        isDestructive
        label={{ en: 'Sign out everywhere', zh: '在所有设备上退出' }}
        done={DONE}
        submit={() => api.DELETE('/accounts/{id}/sessions', byId(id))}
        question={{
          en: `${name} will have to sign in again on every device.`,
          zh: `${name} 需要在每台设备上重新登录。`,
        }}
      />
      {user.status === 'suspended' ? (
        <Action
          label={{ en: 'Reinstate', zh: '恢复账号' }}
          done={DONE}
          submit={() => change(user, { status: 'active' })}
          question={{ en: `${name} will be able to sign in again.`, zh: `${name} 将可以重新登录。` }}
        />
      ) : (
        <Action
          isDestructive
          label={{ en: 'Suspend', zh: '停用账号' }}
          done={DONE}
          submit={() => change(user, { status: 'suspended' })}
          question={{
            en: `${name} is shut out at once, until someone reinstates the account.`,
            zh: `${name} 将立即无法使用账号，直到账号被恢复。`,
          }}
        />
      )}
      <Action
        isDestructive
        label={{ en: 'Delete account', zh: '删除账号' }}
        done={{ en: 'The account is deleted.', zh: '账号已删除。' }}
        question={{
          en: `This deletes ${name} and all their data. It cannot be undone.`,
          zh: `将删除 ${name} 及其全部数据，且无法撤销。`,
        }}
        submit={async () => {
          await api.DELETE('/accounts/{id}', byId(id));
          replaceRoute('#/members');
        }}
      />
    </>
  );
}

async function impersonate(id: string): Promise<void> {
  const { token } = await dataOf(api.POST('/accounts/{id}/sessions', byId(id)));
  session.set({ token, ownToken: session.get()?.token });
  replaceRoute('#/');
}
