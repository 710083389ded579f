import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId } from '../../api/client';
import type { Schemas } from '../../api/types';
import { DELIVERIES, WORDS } from '../../labels';
import { labelOf, t, type Words } from '../../language';
import { Action } from '../../parts/action';
import { Form } from '../../parts/form';
import { Aside, Section, Tag, Time } from '../../parts/layout';
import { PagedList } from '../../parts/lists';

const JOBS: Record<string, Words> = {
  'send-mail': { en: 'Send a mail', zh: '发送邮件' },
  'send-wechat-message': { en: 'Send a WeChat message', zh: '发送微信订阅消息' },
  'act-on-push': { en: 'Act on a push from WeChat', zh: '处理微信推送' },
  'check-avatar': { en: 'Check an avatar', zh: '审核头像' },
  'discard-avatar': { en: 'Remove an old avatar', zh: '删除旧头像' },
  'discard-upload': { en: 'Remove an upload', zh: '删除上传的文件' },
  'erase-traces': { en: "Erase a deleted account's traces", zh: '清除已注销账号的残留数据' },
  'back-up': { en: 'Scheduled backup', zh: '定时备份' },
  sweep: { en: 'Routine clean-up', zh: '定期清理' },
};

const QUEUED = { en: 'Queued again.', zh: '已重新排队。' };

export function FailedJobs(): ReactNode {
  return (
    <Section title={{ en: 'Failed mail and jobs', zh: '失败的邮件和任务' }}>
      <PagedList<Schemas['FailedJob']>
        isLive
        name={['failed-jobs']}
        empty={{ en: 'Nothing has failed.', zh: '没有失败的任务。' }}
        load={(query) => api.GET('/system/jobs', { params: { query } })}
        above={() => (
          <Form
            isSmall
            label={{ en: 'Retry all', zh: '全部重试' }}
            done={QUEUED}
            submit={() => api.POST('/system/jobs/retry')}
          />
        )}
        columns={[
          [
            { en: 'Job', zh: '任务' },
            ({ name, to, subject }) => (
              <>
                {labelOf(JOBS, name)}
                <Aside>{[to, subject].filter(Boolean).join(' · ')}</Aside>
              </>
            ),
          ],
          [
            WORDS.status,
            ({ state, lastError }) => (
              <>
                <Tag tone={state === 'failed' ? 'bad' : 'waiting'}>
                  {t(state === 'failed' ? { en: 'Given up', zh: '已停止重试' } : DELIVERIES.retrying)}
                </Tag>
                <Aside>{lastError}</Aside>
              </>
            ),
          ],
          [{ en: 'Attempts', zh: '尝试次数' }, ({ attempts }) => attempts],
          [{ en: 'Next attempt', zh: '下次尝试' }, ({ nextAttemptAt }) => <Time at={nextAttemptAt} />],
          [
            WORDS.actions,
            ({ id }) => (
              <Group gap="xs">
                <Form
                  isSmall
                  label={{ en: 'Retry', zh: '重试' }}
                  done={QUEUED}
                  submit={() => api.POST('/system/jobs/{id}/retry', byId(id))}
                />
                <Action
                  isDestructive
                  label={{ en: 'Discard', zh: '放弃' }}
                  question={{ en: 'It is removed, and never tried again.', zh: '该任务将被删除，不再重试。' }}
                  submit={() => api.DELETE('/system/jobs/{id}', byId(id))}
                />
              </Group>
            ),
          ],
        ]}
      />
    </Section>
  );
}
