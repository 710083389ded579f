import { Alert, Table, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { Schemas } from '../../api/types';
import { displayName, formatDate, formatNumber } from '../../format';
import { WORDS } from '../../labels';
import { language, t, type Words } from '../../language';
import type { Values } from '../../parts/form';
import { Aside, Tag } from '../../parts/layout';
import { Loaded } from '../../parts/loaded';
import { TierChoice, TierName, useTiers } from '../../parts/tiers';
import { describeFailures } from './batches';

type Preview = Schemas['MembershipPreview'];
type Change = Schemas['PlannedMembership'];

export interface Terms {
  readonly tier?: string;
  readonly expiresAt?: string;
}

const SHOWN = 200;

export function termsOf(values: Values): Terms {
  return { tier: values.text('tier') || undefined, expiresAt: values.text('expiresAt') || undefined };
}

/** The terms, and what they would do to each member. `ownTier` names the choice of no tier, if there is one. */
export function RenewalFields({
  ownTier,
  preview,
  nameOf,
}: {
  ownTier?: Words;
  preview: (terms: Terms) => Promise<Preview[]>;
  nameOf: (id: string) => string;
}): ReactNode {
  const [opening] = useState(() => crypto.randomUUID());
  const [typed, setTyped] = useState<Terms>({});
  // Trying again after a lost reply adds no second term. Other terms are another grant.
  const [key, setKey] = useState<string>(opening);
  const change = (changes: Terms): void => {
    setTyped({ ...typed, ...changes });
    setKey(crypto.randomUUID());
  };
  const [terms] = useDebouncedValue(typed, 250);
  const isComplete = Boolean(terms.tier ?? ownTier);
  const query = useQuery({
    queryKey: ['preview', opening, terms, language.get()],
    queryFn: () => preview(terms),
    enabled: isComplete,
    gcTime: 0,
  });
  return (
    <>
      <input type="hidden" name="idempotencyKey" value={key} />
      <Loaded query={useTiers()}>
        {(tiers) => (
          <TierChoice
            tiers={tiers}
            unset={ownTier}
            value={typed.tier ?? ''}
            onChange={(tier) => change({ tier: tier || undefined })}
          />
        )}
      </Loaded>
      <TextInput
        name="expiresAt"
        type="date"
        label={t(WORDS.lastDay)}
        description={t({
          en: "Leave it empty to add the tier's term to what each one has left.",
          zh: '留空则按会员类型的期限，从现有会员资格到期日起顺延。',
        })}
        onChange={({ currentTarget: { value } }) => change({ expiresAt: value || undefined })}
      />
      {isComplete && (
        <Loaded query={query}>{(previews) => <Outcome previews={previews} nameOf={nameOf} />}</Loaded>
      )}
    </>
  );
}

function isShortened({ present, resulting }: Change): boolean {
  const [before, after] = [present, resulting].map((each) =>
    each ? Date.parse(each.expiresAt ?? '9999') : 0,
  );
  return before! > Math.max(after!, Date.now());
}

function Outcome({ previews, nameOf }: { previews: Preview[]; nameOf: (id: string) => string }): ReactNode {
  const changes = previews.flatMap((each) => each.changes);
  const shortened = changes.filter(isShortened);
  const newTiers = [...new Set(previews.flatMap((each) => each.newTiers))].join(t(WORDS.comma));
  const failures = describeFailures(
    previews.flatMap((each) => each.failed),
    nameOf,
  );
  const warnings = [
    shortened.length > 0 &&
      t({
        en: `Memberships that get shorter: ${shortened.length}.`,
        zh: `${shortened.length} 人的会员资格将被缩短。`,
      }),
    newTiers &&
      t({
        en: `New unlisted 12-month tiers: ${newTiers}`,
        zh: `将新建会员类型（12 个月，不开放申请）：${newTiers}`,
      }),
    failures.length > 0 && t({ en: 'These will be left out:', zh: '以下各项将被跳过：' }),
    ...failures,
  ].filter(Boolean);
  const more = formatNumber(changes.length - SHOWN);
  return (
    <>
      {warnings.length > 0 && (
        <Alert color="yellow" role="note">
          {warnings.map((warning, index) => (
            <div key={index}>{warning}</div>
          ))}
        </Alert>
      )}
      <div className="outcome" role="region" tabIndex={0} aria-label={t({ en: 'Preview', zh: '预览' })}>
        <Table stickyHeader horizontalSpacing={4}>
          <Table.Thead>
            <Table.Tr>
              {[WORDS.name, { en: 'Ends now', zh: '现到期日' }, { en: 'Will end', zh: '新到期日' }].map(
                (heading) => (
                  <Table.Th key={heading.en}>{t(heading)}</Table.Th>
                ),
              )}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {[...new Set([...shortened, ...changes])].slice(0, SHOWN).map((change) => (
              <Table.Tr key={change.id}>
                <Table.Td>{displayName({ ...change.person, email: nameOf(change.id) })}</Table.Td>
                <Table.Td>
                  <Expiry membership={change.present} />
                </Table.Td>
                <Table.Td>
                  <Expiry membership={change.resulting} />
                  {isShortened(change) && <Tag tone="bad">{t({ en: 'Shorter', zh: '缩短' })}</Tag>}
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </div>
      {changes.length > SHOWN && (
        <Text size="sm" c="dimmed">
          {t({ en: `And ${more} more.`, zh: `另有 ${more} 人未列出。` })}
        </Text>
      )}
    </>
  );
}

function Expiry({ membership }: { membership: Change['present'] }): ReactNode {
  if (!membership) return t(WORDS.none);
  return (
    <>
      <time>{membership.expiresAt ? formatDate(membership.expiresAt) : t(WORDS.endless)}</time>
      <Aside>
        <TierName code={membership.tier} />
      </Aside>
    </>
  );
}
