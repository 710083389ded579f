import { NativeSelect, TextInput } from '@mantine/core';
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, dataOf } from '../api/client';
import { everyPage } from '../api/every-page';
import type { Schemas } from '../api/types';
import { WORDS } from '../labels';
import { locale, t, type Words } from '../language';

export type Tier = Schemas['Tier'];

/** Only staff get the unlisted ones. */
export function useTiers(): UseQueryResult<Tier[]> {
  return useQuery({
    queryKey: ['tiers'],
    queryFn: () => everyPage((query) => api.GET('/tiers', { params: { query } })),
    staleTime: 60_000,
  });
}

export function nameOf({ name, nameZh }: Pick<Tier, 'name'> & Partial<Tier>): Words {
  // The server makes this one by itself, for a list or a request that names none.
  return { en: name, zh: nameZh ?? (name === 'standard' ? '普通会员' : name) };
}

export function tierOptions(tiers: readonly Tier[] = []): Record<string, Words> {
  return Object.fromEntries(tiers.map((tier) => [tier.code, nameOf(tier)]));
}

export function termOf({ months, endsOn }: Tier): string {
  if (months) return t({ en: months === 1 ? '1 month' : `${months} months`, zh: `${months} 个月` });
  if (!endsOn) return t({ en: 'For life', zh: '终身' });
  // In a leap year, which has every day.
  const day = new Date(`2000-${endsOn}`).toLocaleDateString(locale(), {
    day: 'numeric',
    month: 'long',
    timeZone: 'UTC',
  });
  return t({ en: `Until ${day}`, zh: `至${day}` });
}

export function priceOf({ price }: Tier): string | null {
  return typeof price === 'number'
    ? price.toLocaleString(locale(), { style: 'currency', currency: 'GBP' })
    : price;
}

export function TierName({ code }: { code: string }): ReactNode {
  const tiers = useTiers().data;
  const known = tiers?.find((tier) => tier.code === code);
  // An alias, or a member's own unlisted tier.
  const other = useQuery({
    queryKey: ['name', 'tier', code],
    queryFn: () => dataOf(api.GET('/tiers/{code}', { params: { path: { code } } })),
    enabled: tiers !== undefined && !known,
    staleTime: 60_000,
    retryOnMount: false,
  });
  return t(nameOf(known ?? other.data ?? { name: code }));
}

/** For staff. `unset` names the choice of no tier, where there is one. */
export function TierChoice({
  tiers,
  value,
  onChange,
  label = WORDS.tier,
  unset,
}: {
  tiers: readonly Tier[];
  value: string;
  onChange: (code: string) => void;
  label?: Words;
  unset?: Words;
}): ReactNode {
  const field = {
    name: 'tier',
    label: t(label),
    value,
    required: !unset,
    withAsterisk: false,
    onChange: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value),
  };
  // Until an admin has made one, any text becomes a tier.
  if (tiers.length === 0) return <TextInput {...field} placeholder={unset && t(unset)} />;
  return (
    <NativeSelect
      {...field}
      data={[
        { value: '', label: t(unset ?? { en: 'Choose…', zh: '请选择' }) },
        ...tiers.map((tier) => ({ value: tier.code, label: `${t(nameOf(tier))} · ${termOf(tier)}` })),
      ]}
    />
  );
}
