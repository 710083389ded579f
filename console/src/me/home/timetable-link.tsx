import { Box, Group } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, dataOf } from '../../api/client';
import { WORDS } from '../../labels';
import { Action } from '../../parts/action';
import { Field } from '../../parts/fields';
import { Form, type Values } from '../../parts/form';

const SAVE = { en: 'Save the link', zh: '保存链接' };

function save(values: Values): Promise<unknown> {
  return api.PUT('/users/me/timetable-feed', { body: { url: values.text('url') } });
}

function LinkField(): ReactNode {
  return (
    <Field
      name="url"
      label={{ en: 'Calendar link', zh: '课表订阅链接' }}
      hint={{ en: 'It is stored encrypted, and never shown again.', zh: '链接将加密保存，之后不再显示。' }}
      inputMode="url"
      autoCapitalize="none"
      autoComplete="off"
      required
    />
  );
}

export function LinkForm(): ReactNode {
  return (
    <Box maw="32rem">
      <Form label={SAVE} done={WORDS.saved} submit={save}>
        <LinkField />
      </Form>
    </Box>
  );
}

export function LinkActions(): ReactNode {
  const sources = useQuery({
    queryKey: ['timetable-sources'],
    queryFn: () => dataOf(api.GET('/users/me/timetable-sources')),
  }).data;
  return (
    sources?.some(({ source }) => source === 'feed') && (
      <Group gap="xs">
        <Action
          label={{ en: 'Change the link', zh: '更换链接' }}
          confirm={SAVE}
          done={WORDS.saved}
          submit={save}
        >
          <LinkField />
        </Action>
        <Action
          isDestructive
          label={{ en: 'Forget the link', zh: '删除链接' }}
          question={{ en: 'The stored timetable goes with it.', zh: '已保存的课表也会一并删除。' }}
          submit={() => api.DELETE('/users/me/timetable-feed')}
        />
      </Group>
    )
  );
}
