import type { ReactNode } from 'react';
import { api, dataOf } from '../../api/client';
import type { Schemas, User } from '../../api/types';
import { displayName } from '../../format';
import { Action } from '../../parts/action';
import type { Values } from '../../parts/form';
import { inBatches, inTurn, report } from './batches';
import { RenewalFields, type Terms, termsOf } from './renewal-fields';

/** A call takes one tier, so members who each keep their own take a call for each. */
function grantsFor(users: readonly User[], { tier, expiresAt }: Terms): Schemas['MembershipGrant'][] {
  const tierOf = (user: User): string => tier ?? user.membership?.tier ?? '';
  return [...new Set(users.map(tierOf))].flatMap((each) =>
    inBatches(users.filter((user) => tierOf(user) === each).map(({ id }) => id)).map((ids) => ({
      ids,
      tier: each,
      expiresAt,
    })),
  );
}

export function Grant({ users, onDone }: { users: readonly User[]; onDone?: () => void }): ReactNode {
  const isRenewal = users.every(({ membership }) => membership);
  const names = new Map(users.map((user) => [user.id, displayName(user)]));
  const nameOf = (id: string): string => names.get(id) ?? id;
  const submit = async (values: Values): Promise<void> => {
    const headers = (index: number): HeadersInit => ({
      'idempotency-key': `${values.text('idempotencyKey')}-${index}`,
    });
    const tallies = await inTurn(grantsFor(users, termsOf(values)), (body, index) =>
      dataOf(api.POST('/membership-grants', { body, headers: headers(index) })),
    );
    report(tallies, nameOf);
    onDone?.();
  };
  return (
    <Action
      isPrimary
      isWide
      label={isRenewal ? { en: 'Renew', zh: '续费' } : { en: 'Grant membership', zh: '开通会员' }}
      submit={submit}
    >
      <RenewalFields
        ownTier={isRenewal ? { en: 'The present tier', zh: '沿用现有类型' } : undefined}
        nameOf={nameOf}
        preview={(terms) =>
          inTurn(grantsFor(users, terms), (body) => dataOf(api.POST('/membership-grants/preview', { body })))
        }
      />
    </Action>
  );
}
