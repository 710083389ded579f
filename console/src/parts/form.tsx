import { Button, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { createContext, type ReactNode } from 'react';
import { refresh } from '../api/queries';
import { endOfDay } from '../format';
import { t, type Words } from '../language';
import { ErrorNotice } from './error-notice';
import { announce } from './notices';

export class Values {
  constructor(private readonly form: FormData) {}

  text(name: string): string {
    return this.all(name)[0] ?? '';
  }

  /** The ticked boxes of a group. The choices come from the API's own lists, hence the type. */
  all<T extends string>(name: string): T[] {
    return this.form.getAll(name) as T[];
  }

  /** The end of a date field's day, or null if it is empty. */
  lastDay(name: string): string | null {
    const day = this.text(name);
    return day ? endOfDay(day) : null;
  }

  lines(name: string): string[] {
    return this.text(name).split(/\s+/).filter(Boolean);
  }
}

export interface FormProps {
  readonly label: Words;
  readonly submit: (values: Values) => Promise<unknown>;
  /** Announced after a success. */
  readonly done?: Words;
  readonly isDestructive?: boolean;
  readonly children?: ReactNode;
}

/** Lets each field mark itself when the server refuses it. */
export const FormError = createContext<unknown>(null);

export function Form({
  label,
  submit,
  done,
  isDestructive,
  children,
  close,
}: FormProps & { close?: () => void }): ReactNode {
  const sending = useMutation({
    mutationFn: submit,
    onSuccess: () => {
      if (done) announce(done);
      close?.();
      void refresh();
    },
  });
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (!sending.isPending) sending.mutate(new Values(new FormData(event.currentTarget)));
      }}
    >
      <Stack gap="sm">
        <FormError value={sending.error}>{children}</FormError>
        <ErrorNotice error={sending.error} />
        <Group justify={close ? 'end' : 'start'} gap="xs">
          {close && (
            <Button variant="default" onClick={close}>
              {t({ en: 'Cancel', zh: '取消' })}
            </Button>
          )}
          <Button type="submit" color={isDestructive ? 'red' : undefined} loading={sending.isPending}>
            {t(label)}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
