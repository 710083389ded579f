import { Button } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, dataOf } from '../../api/client';
import type { Schemas } from '../../api/types';
import { WORDS } from '../../labels';
import { labelOf, t, type Words } from '../../language';
import { Aside, Section, Tag, type Tone } from '../../parts/layout';
import { Loaded } from '../../parts/loaded';
import { Rows } from '../../parts/rows';

const SUBJECTS: Record<string, Words> = {
  Database: { en: 'Database', zh: '数据库' },
  Storage: { en: 'Storage', zh: '文件存储' },
  Mail: { en: 'Mail', zh: '邮件' },
  Redis: { en: 'Redis', zh: 'Redis' },
  WeChat: { en: 'WeChat', zh: '微信' },
  Content: { en: 'Content checks', zh: '内容审核' },
  Backups: { en: 'Backups', zh: '备份' },
  PUBLIC_URL: { en: 'Public address', zh: '对外网址' },
  Proxy: { en: 'Proxy', zh: '反向代理' },
};

const LEVELS: Record<Schemas['Finding']['level'], [Tone, Words]> = {
  ok: ['good', { en: 'Fine', zh: '正常' }],
  warn: ['waiting', { en: 'Warning', zh: '警告' }],
  fail: ['bad', { en: 'Failing', zh: '故障' }],
};

export function Findings(): ReactNode {
  const query = useQuery({ queryKey: ['findings'], queryFn: () => dataOf(api.GET('/system/findings')) });
  return (
    <Section
      title={{ en: 'Checks', zh: '系统自检' }}
      lead={{
        en: 'Pass any warning on to whoever runs the server.',
        zh: '如有警告或故障，请把英文诊断信息转给服务器维护人员。',
      }}
      actions={
        <Button size="xs" variant="default" loading={query.isFetching} onClick={() => void query.refetch()}>
          {t({ en: 'Check again', zh: '重新检查' })}
        </Button>
      }
    >
      <Loaded query={query}>
        {({ findings }) => (
          <Rows
            rows={findings}
            empty={WORDS.none}
            columns={[
              [{ en: 'Subject', zh: '项目' }, ({ subject }) => labelOf(SUBJECTS, subject)],
              [WORDS.status, ({ level }) => <Tag tone={LEVELS[level][0]}>{t(LEVELS[level][1])}</Tag>],
              [
                { en: 'Finding', zh: '诊断信息' },
                ({ found, fix }) => (
                  <div lang="en" className="person">
                    {found}
                    <Aside>{fix}</Aside>
                  </div>
                ),
              ],
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}
