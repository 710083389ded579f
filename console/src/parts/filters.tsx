import { Button, Group, NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedCallback, useDisclosure } from '@mantine/hooks';
import { WORDS } from '../labels';
import { Children, isValidElement, type ReactNode, useEffect, useState } from 'react';
import { t, type Words } from '../language';
import { setFilters, useRoute } from '../route';
import { optionsOf } from './fields';

/** On a phone, all but the first fold away. */
export function Filters({ children }: { children: ReactNode }): ReactNode {
  const [isOpen, { toggle }] = useDisclosure();
  const [first, ...rest] = Children.toArray(children);
  const { filters } = useRoute();
  const inUse = rest.filter(
    (child) => isValidElement<{ name: string }>(child) && filters[child.props.name],
  ).length;
  return (
    <Group className="filters" gap="xs" align="end" data-folded={!isOpen || undefined}>
      {first}
      <Button
        className="unfold"
        variant={inUse ? 'light' : 'default'}
        px="sm"
        hiddenFrom="sm"
        aria-expanded={isOpen}
        onClick={toggle}
      >
        {t({ en: 'Filters', zh: '筛选' })} {inUse || ''}
      </Button>
      {rest}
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
