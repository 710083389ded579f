import { Box } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId, dataOf } from '../api/client';
import type { User } from '../api/types';
import { WORDS } from '../labels';
import { Field } from '../parts/fields';
import { Form, type Values } from '../parts/form';
import { Section } from '../parts/layout';
import { PagedList } from '../parts/lists';
import { sessionColumns } from '../parts/session-columns';
import { session } from '../session/session';
import { Passkeys } from './passkeys';
import { SecondFactor } from './second-factor';

export function Security({ me }: { me: User }): ReactNode {
  return (
    <>
      <Section
        title={WORDS.password}
        lead={{
          en: 'A new password signs you out everywhere else.',
          zh: '修改密码后，其他设备都会退出登录。',
        }}
      >
        <Box maw="32rem">
          <Form
            label={
              me.hasPassword
                ? { en: 'Change password', zh: '修改密码' }
                : { en: 'Set a password', zh: '设置密码' }
            }
            done={{ en: 'Your password is changed.', zh: '密码已修改。' }}
            submit={changePassword}
          >
            {me.hasPassword && (
              <Field
                name="oldPassword"
                type="password"
                autoComplete="current-password"
                label={{ en: 'Current password', zh: '当前密码' }}
                required
              />
            )}
            <Field
              name="newPassword"
              type="password"
              autoComplete="new-password"
              label={{ en: 'New password', zh: '新密码' }}
              required
              hint={{
                en: 'At least 6 characters, with three of: capitals, small letters, digits and symbols.',
                zh: '至少 6 个字符，并包含大写字母、小写字母、数字、符号中的三种。',
              }}
            />
          </Form>
        </Box>
      </Section>
      <Passkeys />
      <SecondFactor />
      <Section title={{ en: 'Sessions', zh: '登录会话' }}>
        <PagedList
          name={['sessions']}
          empty={WORDS.none}
          load={(query) => api.GET('/users/me/sessions', { params: { query } })}
          columns={sessionColumns((id) => api.DELETE('/users/me/sessions/{id}', byId(id)))}
        />
      </Section>
    </>
  );
}

async function changePassword(values: Values): Promise<void> {
  const body = {
    oldPassword: values.text('oldPassword') || undefined,
    newPassword: values.text('newPassword'),
  };
  const { token } = await dataOf(api.PUT('/users/me/password', { body }));
  session.set({ token });
}
