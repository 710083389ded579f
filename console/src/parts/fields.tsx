import {
  Checkbox,
  Fieldset,
  NativeSelect,
  SimpleGrid,
  Textarea,
  TextInput,
  type TextInputProps,
} from '@mantine/core';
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

export function LongField({ name, label, hint, initial, placeholder }: FieldProps): ReactNode {
  return (
    <Textarea
      name={name}
      label={t(label)}
      description={hint && t(hint)}
      defaultValue={initial ?? ''}
      placeholder={placeholder}
      resize="vertical"
    />
  );
}

export function Tick({
  name,
  label,
  hint,
  initial,
}: {
  name: string;
  label: Words;
  hint?: Words;
  initial?: boolean;
}): ReactNode {
  return <Checkbox name={name} label={t(label)} description={hint && t(hint)} defaultChecked={initial} />;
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
  onChange,
}: {
  name: string;
  label: Words;
  options: Readonly<Record<string, Words>>;
  initial?: readonly string[];
  onChange?: (ticked: string[]) => void;
}): ReactNode {
  return (
    <Fieldset
      legend={t(label)}
      onChange={({ currentTarget: { form } }) => onChange?.(new FormData(form!).getAll(name) as string[])}
    >
      <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs">
        {optionsOf(options).map(({ value, label }) => (
          <Checkbox
            key={value}
            name={name}
            value={value}
            label={label}
            description={['scopes', 'events'].includes(name) && value}
            defaultChecked={initial.includes(value)}
          />
        ))}
      </SimpleGrid>
    </Fieldset>
  );
}
