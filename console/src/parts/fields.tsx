import { Checkbox, Fieldset, NativeSelect, SimpleGrid, TextInput, type TextInputProps } from '@mantine/core';
import { type ReactNode, use } from 'react';
import { ApiError } from '../api/api-error';
import { t, type Words } from '../language';
import { FormError } from './form';

type FieldProps = Omit<TextInputProps, 'label'> & {
  name: string;
  label: Words;
  hint?: Words;
  initial?: string | null;
};

export function Field({ label, hint, initial, ...input }: FieldProps): ReactNode {
  const error = use(FormError);
  const isRefused =
    error instanceof ApiError && error.faults.some(({ field }) => field?.split('.').at(-1) === input.name);
  return (
    <TextInput
      label={t(label)}
      description={hint && t(hint)}
      defaultValue={initial ?? ''}
      error={isRefused}
      withAsterisk={false}
      {...input}
    />
  );
}

export function optionsOf(labels: Readonly<Record<string, Words>>): { value: string; label: string }[] {
  return Object.entries(labels).map(([value, words]) => ({ value, label: t(words) }));
}

export function Choice({
  name,
  label,
  options,
  initial,
}: {
  name: string;
  label: Words;
  options: Readonly<Record<string, Words>>;
  initial?: string | null;
}): ReactNode {
  return (
    <NativeSelect
      name={name}
      label={t(label)}
      data={optionsOf(options)}
      defaultValue={initial ?? undefined}
    />
  );
}

export function Ticks({
  name,
  label,
  options,
  initial = [],
}: {
  name: string;
  label: Words;
  options: Readonly<Record<string, Words>>;
  initial?: readonly string[];
}): ReactNode {
  return (
    <Fieldset legend={t(label)}>
      <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs">
        {optionsOf(options).map(({ value, label }) => (
          <Checkbox
            key={value}
            name={name}
            value={value}
            label={label}
            description={name === 'scopes' && value}
            defaultChecked={initial.includes(value)}
          />
        ))}
      </SimpleGrid>
    </Fieldset>
  );
}
