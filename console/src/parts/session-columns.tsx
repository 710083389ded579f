import type { Schemas } from '../api/types';
import { METHODS, WORDS } from '../labels';
import { labelOf, t } from '../language';
import { Action } from './action';
import { Tag, Time } from './layout';
import type { Column } from './rows';

type Session = Schemas['Session'];

// In this order, since each also claims to be the ones after it.
const BROWSERS = {
  MicroMessenger: 'WeChat',
  'Edg/': 'Edge',
  Firefox: 'Firefox',
  Chrome: 'Chrome',
  Safari: 'Safari',
};
const SYSTEMS = {
  iPhone: 'iPhone',
  iPad: 'iPad',
  Android: 'Android',
  Windows: 'Windows',
  'Mac OS': 'macOS',
  Linux: 'Linux',
};

function deviceOf({ platform, version, userAgent }: Session): string | null {
  if (platform) return `${platform} ${version ?? ''}`;
  const known = [BROWSERS, SYSTEMS].flatMap(
    (names) => Object.entries(names).find(([mark]) => userAgent?.includes(mark))?.[1] ?? [],
  );
  return known.map((name) => (name === 'WeChat' ? t(METHODS.wechat) : name)).join(' · ') || userAgent;
}

export function sessionColumns(end: (id: string) => Promise<unknown>): Column<Session>[] {
  return [
    [{ en: 'Device', zh: '设备' }, deviceOf],
    [WORDS.address, ({ address }) => address],
    [{ en: 'Method', zh: '登录方式' }, ({ method }) => labelOf(METHODS, method)],
    [{ en: 'Signed in', zh: '登录时间' }, ({ createdAt }) => <Time at={createdAt} />],
    [
      WORDS.actions,
      ({ id, current }) =>
        current ? (
          <Tag tone="good">{t({ en: 'This session', zh: '当前会话' })}</Tag>
        ) : (
          <Action
            isDestructive
            label={{ en: 'End session', zh: '结束会话' }}
            question={{ en: 'That device will have to sign in again.', zh: '该设备需要重新登录。' }}
            done={{ en: 'The session is ended.', zh: '会话已结束。' }}
            submit={() => end(id)}
          />
        ),
    ],
  ];
}
