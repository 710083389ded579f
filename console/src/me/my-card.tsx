import { Group, Image, Paper, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ApiError } from '../api/api-error';
import { api, dataOf } from '../api/client';
import type { User } from '../api/types';
import { displayName, formatDate } from '../format';
import { WORDS } from '../labels';
import { t } from '../language';
import { Section } from '../parts/layout';
import { Loaded } from '../parts/loaded';
import { Portrait } from '../parts/people';
import { TierName } from '../parts/tiers';
import { Logo, ORGANISATION_NAME } from '../shell/organisation';

/** Well inside a code's life. Not taken from `expiresAt`, since the phone's clock may be wrong. */
const RENEWAL = 30_000;

export function MyCard({ me }: { me: User }): ReactNode {
  const query = useQuery({
    queryKey: ['card'],
    queryFn: () => dataOf(api.GET('/users/me/card')),
    refetchInterval: ({ state }) => (state.error ? false : RENEWAL),
    refetchOnWindowFocus: true,
    gcTime: 0,
  });
  const { error } = query;
  // Having no card is a state, not a fault.
  const whyNone = error instanceof ApiError && [403, 409].includes(error.status) && error.faults[0]?.message;
  return (
    <Section title={{ en: 'Card', zh: '会员卡' }}>
      {whyNone ? (
        <Text size="sm" c="dimmed">
          {whyNone}
        </Text>
      ) : (
        <Loaded query={query}>
          {({ image, avatar, membership }) => (
            <Paper className="member-card" p="lg" radius="lg">
              <Stack align="center" gap="xs">
                <Logo height={40} />
                <Text fw={600} ta="center">
                  {t(ORGANISATION_NAME)}
                </Text>
                <Group wrap="nowrap" gap="sm" maw="100%">
                  {avatar && <Portrait src={avatar} name={displayName(me)} size={72} />}
                  <Stack gap={0} ta={avatar ? 'start' : 'center'}>
                    <Text fw={700} size="xl">
                      {displayName(me)}
                    </Text>
                    <Text size="sm">
                      {membership ? (
                        <TierName code={membership.tier} />
                      ) : (
                        t({ en: 'Verified at UCL, not a paid member', zh: '已通过 UCL 验证，非会员' })
                      )}
                    </Text>
                    {membership && (
                      <Text size="sm">
                        {membership.expiresAt
                          ? `${t(WORDS.lastDay)} ${formatDate(membership.expiresAt)}`
                          : t(WORDS.endless)}
                      </Text>
                    )}
                  </Stack>
                </Group>
                <Image
                  src={image}
                  w={220}
                  h={220}
                  bg="white"
                  radius="md"
                  alt={t({ en: 'Your card as a QR code', zh: '会员卡二维码' })}
                />
                <Text size="sm" ta="center">
                  {t({
                    en: 'Show this at the door. It renews itself.',
                    zh: '入场时请出示，二维码会自动更新。',
                  })}
                </Text>
              </Stack>
            </Paper>
          )}
        </Loaded>
      )}
    </Section>
  );
}
