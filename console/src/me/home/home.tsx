import { Anchor, SimpleGrid, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, dataOf } from '../../api/client';
import type { User } from '../../api/types';
import { t } from '../../language';
import { Aside, Section, Time } from '../../parts/layout';
import { Loaded } from '../../parts/loaded';
import { Message, NO_MESSAGE } from '../inbox';
import { MyCard } from '../my-card';
import { Urgent } from '../urgent';
import { NextSteps } from './next-steps';
import { Timetable } from './timetable';

export function Home({ me }: { me: User }): ReactNode {
  return (
    <>
      <Urgent except={/^(?:email|ucl)-/} />
      <NextSteps me={me} />
      <SimpleGrid cols={{ base: 1, sm: 2 }}>
        <MyCard me={me} />
        <LatestMessages />
      </SimpleGrid>
      <Timetable />
    </>
  );
}

function LatestMessages(): ReactNode {
  const query = useQuery({
    queryKey: ['latest-notifications'],
    queryFn: () => dataOf(api.GET('/users/me/notifications', { params: { query: { per_page: 3 } } })),
  });
  return (
    <Section
      title={{ en: 'Latest messages', zh: '最新消息' }}
      actions={
        <Anchor href="#/inbox" size="sm">
          {t({ en: 'See all', zh: '查看全部' })}
        </Anchor>
      }
    >
      <Loaded query={query}>
        {(messages) =>
          messages.length === 0 ? (
            <Text size="sm" c="dimmed">
              {t(NO_MESSAGE)}
            </Text>
          ) : (
            messages.map((message) => (
              <Stack key={message.id} gap={2}>
                <Message {...message} />
                <Aside>
                  <Time at={message.createdAt} />
                </Aside>
              </Stack>
            ))
          )
        }
      </Loaded>
    </Section>
  );
}
