import '@mantine/charts/styles.css';
import { AreaChart, BarChart } from '@mantine/charts';
import { Center, RingProgress, SimpleGrid, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, dataOf } from '../api/client';
import { eveOf, formatNumber } from '../format';
import { locale, t } from '../language';
import { Figure, Section } from '../parts/layout';
import { Loaded } from '../parts/loaded';

const SIGN_UPS = { en: 'Sign-ups', zh: '新注册' };
const ACTIVE = { en: 'Active members', zh: '活跃用户' };
const FAILED = { en: 'Failing mail', zh: '失败或重试中的邮件' };
const DAILY = { en: 'Each day, for the last 30 days', zh: '最近 30 天，按日统计' };

const CHART = {
  h: 190,
  dataKey: 'day',
  gridAxis: 'x',
  tickLine: 'none',
  textColor: 'dimmed',
  xAxisProps: { minTickGap: 32 },
  yAxisProps: { allowDecimals: false, width: 40 },
} as const;

export function Overview(): ReactNode {
  const query = useQuery({ queryKey: ['statistics'], queryFn: () => dataOf(api.GET('/statistics')) });
  return (
    <Loaded query={query}>
      {({ accounts, activeMembers, paidMembers, uclVerified, pendingUpgrades, failedMails, days }) => {
        const data = days.map((day) => ({
          ...day,
          day: new Date(day.date).toLocaleDateString(locale(), {
            day: 'numeric',
            month: 'short',
            timeZone: 'UTC',
          }),
        }));
        const share = accounts && Math.round((100 * uclVerified) / accounts);
        const [some, all] = [formatNumber(uclVerified), formatNumber(accounts)];
        return (
          <>
            <SimpleGrid cols={{ base: 2, sm: 5 }}>
              <Figure label={{ en: 'Accounts', zh: '账号总数' }} value={all} href="#/members" />
              <Figure label={ACTIVE} value={formatNumber(activeMembers)} />
              <Figure
                label={{ en: 'Paid members', zh: '会员' }}
                value={formatNumber(paidMembers)}
                href="#/members?membership=current"
              />
              <Figure
                label={{ en: 'Requests waiting', zh: '待审批的入会申请' }}
                value={formatNumber(pendingUpgrades)}
                href="#/requests"
              />
              <Figure
                label={FAILED}
                value={formatNumber(failedMails)}
                href={`#/requests?type=all&status=all&delivery=failing&createdAfter=${eveOf(days[0]!.date)}`}
              />
            </SimpleGrid>
            <SimpleGrid cols={{ base: 1, sm: 2 }}>
              <Section title={SIGN_UPS} lead={DAILY}>
                <BarChart
                  {...CHART}
                  data={data}
                  series={[{ name: 'signUps', label: t(SIGN_UPS), color: 'var(--brand-mark)' }]}
                />
              </Section>
              <Section title={ACTIVE} lead={DAILY}>
                <AreaChart
                  {...CHART}
                  data={data}
                  withDots={false}
                  series={[{ name: 'activeMembers', label: t(ACTIVE), color: 'var(--brand-mark)' }]}
                />
              </Section>
              <Section
                title={{ en: 'Verified at UCL', zh: '已通过 UCL 验证' }}
                lead={{ en: `${some} of ${all} accounts`, zh: `${all} 个账号中有 ${some} 个` }}
              >
                <Center>
                  <RingProgress
                    size={190}
                    thickness={18}
                    rootColor="var(--brand-fill)"
                    sections={[{ value: share, color: 'var(--brand-mark)' }]}
                    label={
                      <Text ta="center" fz={28} fw={700} c="brand">
                        {share}%
                      </Text>
                    }
                  />
                </Center>
              </Section>
              <Section title={FAILED} lead={DAILY}>
                <BarChart
                  {...CHART}
                  data={data}
                  series={[{ name: 'failedMails', label: t(FAILED), color: 'red.8' }]}
                />
              </Section>
            </SimpleGrid>
          </>
        );
      }}
    </Loaded>
  );
}
