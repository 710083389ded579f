import { Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, dataOf } from '../../api/client';
import type { Schemas } from '../../api/types';
import { formatNumber } from '../../format';
import { WORDS } from '../../labels';
import { t, type Words } from '../../language';
import { Action } from '../../parts/action';
import { Aside, Facts, Section, Tag, Time, type Tone } from '../../parts/layout';
import { Loaded } from '../../parts/loaded';
import { FailedJobs } from './failed-jobs';
import { Findings } from './findings';

const STATES: Record<Schemas['Backup']['state'], [Tone, Words]> = {
  running: ['waiting', { en: 'Running', zh: '进行中' }],
  done: ['good', { en: 'Done', zh: '已完成' }],
  failed: ['bad', { en: 'Failed', zh: '失败' }],
};

export function System(): ReactNode {
  const query = useQuery({
    queryKey: ['system'],
    queryFn: () => dataOf(api.GET('/system')),
    refetchInterval: ({ state }) => state.data?.lastBackup?.state === 'running' && 2000,
  });
  return (
    <>
      <Section
        title={{ en: 'Version and backups', zh: '版本与备份' }}
        actions={
          <Action
            label={{ en: 'Back up now', zh: '立即备份' }}
            question={{
              en: 'It goes where the scheduled backups go. The server keeps working meanwhile.',
              zh: '备份将保存到定时备份的位置，期间服务不受影响。',
            }}
            done={{ en: 'The backup has begun.', zh: '已开始备份。' }}
            submit={() => api.POST('/system/backups')}
          />
        }
      >
        <Loaded query={query}>
          {({ version, backupSchedule, backupsEncrypted, lastBackup, lastGoodBackup }) => (
            <Facts
              facts={[
                [{ en: 'Version', zh: '版本' }, version],
                [
                  { en: 'Schedule', zh: '定时备份' },
                  backupSchedule ? <code>{backupSchedule} (UTC)</code> : t(WORDS.off),
                ],
                [{ en: 'Encryption', zh: '备份加密' }, t(backupsEncrypted ? WORDS.on : WORDS.off)],
                [
                  { en: 'Last backup', zh: '最近备份' },
                  lastBackup ? <Backup {...lastBackup} /> : t(WORDS.none),
                ],
                [
                  { en: 'Last success', zh: '最近成功' },
                  lastGoodBackup ? <Time at={lastGoodBackup.createdAt} /> : t(WORDS.none),
                ],
              ]}
            />
          )}
        </Loaded>
      </Section>
      <Findings />
      <FailedJobs />
    </>
  );
}

function Backup({ state, createdAt, place, name, bytes, error }: Schemas['Backup']): ReactNode {
  const [tone, label] = STATES[state];
  const size = bytes !== null && `${formatNumber(Math.ceil(bytes / 1024))} KB`;
  return (
    <>
      <Tag tone={tone}>{t(label)}</Tag> <Time at={createdAt} />
      <Aside>{[place, name, size].filter(Boolean).join(' · ')}</Aside>
      <Text size="sm" lang="en">
        {error}
      </Text>
    </>
  );
}
