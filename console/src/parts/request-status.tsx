import type { ReactNode } from 'react';
import type { Schemas } from '../api/types';
import { REQUEST_STATUSES, REQUEST_TYPES } from '../labels';
import { labelOf, t } from '../language';
import { Aside, Tag, type Tone } from './layout';
import { TierName } from './tiers';

type Props = { request: Schemas['Request'] };

const TONES: Partial<Record<Schemas['Request']['status'], Tone>> = {
  pending: 'waiting',
  approved: 'good',
  completed: 'good',
  rejected: 'bad',
};

export function RequestStatus({ request: { status, reason } }: Props): ReactNode {
  return (
    <>
      <Tag tone={TONES[status]}>{t(REQUEST_STATUSES[status])}</Tag>
      <Aside>{reason}</Aside>
    </>
  );
}

export function RequestSubject({ request: { type, tier, note } }: Props): ReactNode {
  return (
    <>
      {labelOf(REQUEST_TYPES, type)}{' '}
      {tier && (
        <Tag tone="brand">
          <TierName code={tier} />
        </Tag>
      )}
      <Aside>{note}</Aside>
    </>
  );
}
