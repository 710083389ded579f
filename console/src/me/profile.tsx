import { Box, Button, FileButton, Group } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef } from 'react';
import { api, withFile } from '../api/client';
import { refresh } from '../api/queries';
import type { User } from '../api/types';
import { displayName } from '../format';
import { WORDS } from '../labels';
import { t } from '../language';
import { Action } from '../parts/action';
import { ErrorNotice } from '../parts/error-notice';
import { Form } from '../parts/form';
import { Section } from '../parts/layout';
import { nameChanges, NameFields } from '../parts/name-fields';
import { Portrait } from '../parts/people';
import { Urgent } from './urgent';
import { ResendConfirmation, unconfirmedAddress } from './verification';

export function Profile({ me }: { me: User }): ReactNode {
  const unconfirmed = unconfirmedAddress(me);
  return (
    <>
      <Urgent />
      <MyAvatar me={me} />
      <Section
        title={{ en: 'Details', zh: '基本信息' }}
        lead={
          me.pendingEmail
            ? {
                en: `Your address changes to ${me.pendingEmail} once you confirm it.`,
                zh: `验证 ${me.pendingEmail} 之后，邮箱才会更换。`,
              }
            : undefined
        }
        actions={unconfirmed && <ResendConfirmation to={unconfirmed} />}
      >
        <Box maw="32rem">
          <Form
            label={WORDS.save}
            done={WORDS.saved}
            submit={(values) => api.PATCH('/users/me', { body: nameChanges(values, me) })}
          >
            <NameFields user={me} />
          </Form>
        </Box>
      </Section>
    </>
  );
}

function MyAvatar({ me }: { me: User }): ReactNode {
  // Without a reset, choosing the same file again does nothing.
  const reset = useRef<() => void>(null);
  const upload = useMutation({
    mutationFn: (file: File) =>
      api.POST('/users/me/avatar', { body: {}, bodySerializer: withFile('media', file) }),
    onSuccess: refresh,
    onSettled: () => reset.current?.(),
  });
  return (
    <Section title={{ en: 'Avatar', zh: '头像' }}>
      <Group>
        <Portrait src={me.avatar} name={displayName(me)} size={80} />
        <FileButton accept="image/*" resetRef={reset} onChange={(file) => file && upload.mutate(file)}>
          {(props) => (
            <Button {...props} size="xs" variant="default" loading={upload.isPending}>
              {t({ en: 'Choose a picture', zh: '选择图片' })}
            </Button>
          )}
        </FileButton>
        {me.avatar && (
          <Action
            isDestructive
            label={{ en: 'Remove avatar', zh: '删除头像' }}
            question={{ en: 'The picture cannot be brought back.', zh: '删除后无法恢复。' }}
            submit={() => api.DELETE('/users/me/avatar')}
          />
        )}
      </Group>
      <ErrorNotice error={upload.error} />
    </Section>
  );
}
