import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, dataOf } from '../../api/client';
import type { Schemas } from '../../api/types';
import { formatNumber } from '../../format';
import { Action } from '../../parts/action';
import { Field } from '../../parts/fields';
import { inBatches, inTurn, report } from './batches';
import { RenewalFields, termsOf } from './renewal-fields';

type Request = Schemas['Request'];

export function describeRequest({ id, email, note }: Request): string {
  return email ?? note ?? id;
}

/** For one row, or with `onDone` for a selection. */
export function Decisions({
  requests,
  onDone,
}: {
  requests: readonly Request[];
  onDone?: () => void;
}): ReactNode {
  const batches = inBatches(requests.map(({ id }) => id));
  const names = new Map(requests.map((request) => [request.id, describeRequest(request)]));
  const nameOf = (id: string): string => names.get(id) ?? id;
  const decide = async (decision: Omit<Schemas['Decisions'], 'ids'>): Promise<void> => {
    report(
      await inTurn(batches, (ids) => dataOf(api.POST('/request-decisions', { body: { ...decision, ids } }))),
      nameOf,
    );
    onDone?.();
  };
  const count = formatNumber(requests.length);
  return (
    <Group gap="xs" wrap="nowrap">
      <Action
        isPrimary
        isWide
        label={onDone ? { en: `Approve ${count}`, zh: `批准 ${count} 项` } : { en: 'Approve', zh: '批准' }}
        submit={(values) => decide({ decision: 'approve', ...termsOf(values) })}
      >
        <RenewalFields
          ownTier={{ en: 'As asked for', zh: '按申请的类型' }}
          nameOf={nameOf}
          preview={(terms) =>
            inTurn(batches, (ids) =>
              dataOf(
                api.POST('/request-decisions/preview', { body: { decision: 'approve', ids, ...terms } }),
              ),
            )
          }
        />
      </Action>
      <Action
        isDestructive
        label={onDone ? { en: `Reject ${count}`, zh: `拒绝 ${count} 项` } : { en: 'Reject', zh: '拒绝' }}
        submit={(values) => decide({ decision: 'reject', reason: values.text('reason') || null })}
      >
        <Field
          name="reason"
          label={{ en: 'Reason', zh: '原因' }}
          hint={{ en: 'Optional. The member sees it.', zh: '选填，申请人可以看到此内容。' }}
        />
      </Action>
    </Group>
  );
}
