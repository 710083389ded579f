import type { ReactNode } from 'react';
import { api } from '../api/client';
import { formatDate } from '../format';
import { WORDS } from '../labels';
import { labelOf, t } from '../language';
import { Section } from './layout';
import { PagedList } from './lists';
import { MemberLink } from './people';
import { TierName } from './tiers';

const SOURCES = {
  request: { en: 'An approved request', zh: '申请获批' },
  staff: { en: 'Staff', zh: '工作人员开通' },
  import: { en: 'An imported list', zh: '名单导入' },
  earlier: { en: 'Earlier records', zh: '早期记录' },
};

/** Of the account with that id, for staff; otherwise the reader's own. */
export function Periods({ id }: { id?: string }): ReactNode {
  return (
    <Section title={{ en: 'Membership history', zh: '会员记录' }}>
      <PagedList
        name={['periods', id]}
        empty={{ en: 'There has been no membership.', zh: '还没有会员记录。' }}
        load={(query) =>
          id
            ? api.GET('/accounts/{id}/memberships', { params: { path: { id }, query } })
            : api.GET('/users/me/memberships', { params: { query } })
        }
        columns={[
          [WORDS.tier, ({ tier }) => <TierName code={tier} />],
          [{ en: 'From', zh: '开始日期' }, ({ startsAt }) => formatDate(startsAt)],
          [WORDS.lastDay, ({ expiresAt }) => (expiresAt ? formatDate(expiresAt) : t(WORDS.endless))],
          [
            { en: 'Granted by', zh: '来源' },
            ({ source, grantedBy }) => (
              <>
                {labelOf(SOURCES, source)} {id && grantedBy && <MemberLink id={grantedBy} />}
              </>
            ),
          ],
        ]}
      />
    </Section>
  );
}
