import { Group, NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { WORDS } from '../labels';
import { type ReactNode, useEffect, useState } from 'react';
import { t, type Words } from '../language';
import { setFilters, useRoute } from '../route';
import { optionsOf } from './fields';

export function Filters({ children }: { children: ReactNode }): ReactNode {
  return (
    <Group className="filters" gap="xs" align="end">
      {children}
    </Group>
  );
}

export function TextFilter({
  name,
  label,
  example,
  isWide,
}: {
  name: string;
  label: Words;
  example?: string;
  isWide?: boolean;
}): ReactNode {
  const applied = useRoute().filters[name] ?? '';
  const [text, setText] = useState(applied);
  useEffect(() => setText((typed) => (typed.trim() === applied ? typed : applied)), [applied]);
  const apply = useDebouncedCallback((value: string) => setFilters({ [name]: value.trim() }), 250);
  return (
    <TextInput
      type="search"
      className={isWide ? 'wide' : undefined}
      label={t(label)}
      placeholder={example}
      value={text}
      onChange={({ currentTarget: { value } }) => {
        setText(value);
        apply(value);
      }}
    />
  );
}

/** `unset` names the choice that leaves the filter out of the address. */
export function ChoiceFilter({
  name,
  label,
  options,
  unset = WORDS.all,
}: {
  name: string;
  label: Words;
  options: Readonly<Record<string, Words>>;
  unset?: Words;
}): ReactNode {
  return (
    <NativeSelect
      label={t(label)}
      data={optionsOf({ '': unset, ...options })}
      value={useRoute().filters[name] ?? ''}
      onChange={({ currentTarget: { value } }) => setFilters({ [name]: value })}
    />
  );
}
