import { Group, Image } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, dataOf } from '../api/client';
import type { Schemas } from '../api/types';
import { displayName } from '../format';
import { WORDS } from '../labels';
import { t, type Words } from '../language';
import { Action } from '../parts/action';
import { Section, Tag, Time } from '../parts/layout';
import { Person } from '../parts/people';
import { SelectableList } from '../parts/selectable-list';
import { FIELDS } from './audit-details';
import { inBatches, inTurn, report } from './membership/batches';

type Review = Schemas['ContentReview'];

const REASONS: Record<Review['reason'], Words> = {
  doubtful: { en: 'WeChat has doubts', zh: '微信判定可疑' },
  unchecked: { en: 'Not checked', zh: '未经自动审核' },
};

function describe({ person, field }: Review): string {
  return `${displayName(person)} · ${t(FIELDS[field])}`;
}

export function ContentReviews(): ReactNode {
  return (
    <Section
      lead={{
        en: 'These names and avatars are hidden from other members until they pass.',
        zh: '以下名字和头像在通过审核前，其他用户无法看到。',
      }}
    >
      <SelectableList<Review>
        name={['content-reviews']}
        empty={{ en: 'Nothing awaits a check.', zh: '没有待审核的内容。' }}
        load={(query) => api.GET('/content-reviews', { params: { query } })}
        nameOf={describe}
        actions={(reviews, clear) => <Verdicts reviews={reviews} onDone={clear} />}
        columns={[
          [WORDS.member, ({ person }) => <Person user={person} />],
          [WORDS.type, ({ field }) => t(FIELDS[field])],
          [
            { en: 'Content', zh: '内容' },
            ({ field, value }) =>
              field === 'avatar' && value ? (
                <Image src={value} w={96} h={96} radius="md" alt={t(FIELDS.avatar)} />
              ) : (
                value
              ),
          ],
          [
            { en: 'Reason', zh: '原因' },
            ({ reason }) => (
              <Tag tone={reason === 'doubtful' ? 'waiting' : undefined}>{t(REASONS[reason])}</Tag>
            ),
          ],
          [WORDS.time, ({ createdAt }) => <Time at={createdAt} />],
          [WORDS.actions, (review) => <Verdicts reviews={[review]} />],
        ]}
      />
    </Section>
  );
}

function Verdicts({ reviews, onDone }: { reviews: Review[]; onDone?: () => void }): ReactNode {
  const decide = async (decision: Schemas['ReviewDecisions']['decision']): Promise<void> => {
    const names = new Map(reviews.map((review) => [review.id, describe(review)]));
    const tallies = await inTurn(inBatches([...names.keys()]), (ids) =>
      dataOf(api.POST('/content-decisions', { body: { ids, decision } })),
    );
    report(tallies, (id) => names.get(id) ?? id);
    onDone?.();
  };
  const { length } = reviews;
  const what =
    length === 1 ? describe(reviews[0]!) : t({ en: `${length} selected`, zh: `已选 ${length} 项` });
  return (
    <Group gap="xs">
      <Action
        isPrimary
        label={{ en: 'Approve', zh: '通过' }}
        question={{
          en: `${what}: shown to other members from now on.`,
          zh: `${what}：通过后其他用户即可看到。`,
        }}
        submit={() => decide('approve')}
      />
      <Action
        isDestructive
        label={{ en: 'Reject', zh: '驳回' }}
        question={{
          en: `${what}: removed, and the owner is told.`,
          zh: `${what}：驳回后将被删除，并通知本人。`,
        }}
        submit={() => decide('reject')}
      />
    </Group>
  );
}
