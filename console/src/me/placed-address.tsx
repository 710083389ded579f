import { Alert, Group, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import { useMe } from '../api/queries';
import { Action } from '../parts/action';

export const UNACCEPTED = 'email-unaccepted';

/** Shows above every view until the member answers. */
export function PlacedAddress(): ReactNode {
  const me = useMe().data;
  const notice = me?.urgent?.notifications.find(({ code }) => code === UNACCEPTED);
  const email = me?.data.email;
  if (!notice || !email) return null;
  return (
    <Alert color="yellow" role="note">
      <Stack gap="xs">
        {notice.message}
        <Group gap="xs">
          <Action
            isPrimary
            label={{ en: 'Accept the address', zh: '接受此邮箱' }}
            question={{
              en: `Accept ${email} only if it is yours. You also accept any password that was set through it, so change your password if you did not choose it.`,
              zh: `请确认 ${email} 是你本人的邮箱。接受后，通过该邮箱设置的密码也会一并被接受；如果密码不是你设置的，请修改密码。`,
            }}
            done={{ en: 'The address is accepted.', zh: '已接受此邮箱。' }}
            submit={() => api.POST('/users/me/email/accept', { body: { email } })}
          />
          <Action
            isDestructive
            label={{ en: 'Refuse the address', zh: '拒绝此邮箱' }}
            question={{
              en: `${email} is taken off your account. A password that was set through it goes too, which signs you out everywhere.`,
              zh: `${email} 将从你的账号中移除。如果密码是通过该邮箱设置的，密码也会被清除，所有设备都将退出登录。`,
            }}
            done={{ en: 'The address is removed.', zh: '已移除此邮箱。' }}
            submit={() => api.POST('/users/me/email/refuse', { body: { email } })}
          />
        </Group>
      </Stack>
    </Alert>
  );
}
