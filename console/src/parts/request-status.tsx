import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schemas } from '../api/types';
import { REQUEST_STATUSES, REQUEST_TYPES } from '../labels';
import { labelOf, t } from '../language';
import { Tag, type Tone } from './layout';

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
      <Text size="xs" c="dimmed" className="person">
        {reason}
      </Text>
    </>
  );
}

export function RequestSubject({ request: { type, tier, note } }: Props): ReactNode {
  return (
    <>
      {labelOf(REQUEST_TYPES, type)} {tier && <Tag tone="brand">{tier}</Tag>}
      <Text size="xs" c="dimmed" className="person">
        {note}
      </Text>
    </>
  );
}
