import type { ReactNode } from 'react';
import { api, byId } from '../api/client';
import type { Schemas, User } from '../api/types';
import { WORDS } from '../labels';
import { Action } from '../parts/action';
import { Field } from '../parts/fields';
import { RowId } from '../parts/form';

const SEND = { en: 'Send', zh: '提交' };

export function unconfirmedAddress({ pendingEmail, emailVerified, email }: User): string | null {
  return pendingEmail ?? (emailVerified ? null : email);
}

export function ResendConfirmation({ to }: { to: string }): ReactNode {
  return (
    <Action
      label={{ en: 'Resend the confirmation', zh: '重发验证邮件' }}
      question={{ en: `A link goes to ${to}.`, zh: `验证链接将发送到 ${to}。` }}
      done={WORDS.mailSent}
      submit={() => api.POST('/requests', { body: { type: 'confirmation' } })}
    />
  );
}

export function VerifyUcl({ me }: { me: User }): ReactNode {
  return (
    <Action
      label={{ en: 'Verify a UCL address', zh: '验证 UCL 邮箱' }}
      confirm={SEND}
      done={WORDS.mailSent}
      submit={(values) =>
        api.POST('/requests', { body: { type: 'uclverification', email: values.text('email') } })
      }
    >
      <Field
        name="email"
        type="email"
        label={{ en: 'UCL address', zh: 'UCL 邮箱' }}
        initial={me.ucl?.email}
        required
      />
    </Action>
  );
}

export function EnterCode({ request }: { request: Schemas['Request'] | undefined }): ReactNode {
  if (request?.status !== 'pending' || !['uclverification', 'confirmation'].includes(request.type))
    return null;
  return (
    <RowId value={request.id}>
      <Action
        isPrimary
        label={{ en: 'Enter the code', zh: '输入验证码' }}
        confirm={SEND}
        done={{ en: 'The address is verified.', zh: '邮箱已验证。' }}
        submit={(values) =>
          api.POST('/requests/{id}/complete', {
            ...byId(request.id),
            body: { code: values.text('code').trim() },
          })
        }
      >
        <Field
          name="code"
          label={{ en: 'The 6-digit code in the mail', zh: '邮件中的 6 位验证码' }}
          inputMode="numeric"
          autoComplete="one-time-code"
          required
        />
      </Action>
    </RowId>
  );
}
