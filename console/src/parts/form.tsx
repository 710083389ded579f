import { Button, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { createContext, type ReactNode, use, useEffect, useRef } from 'react';
import { myId, refresh } from '../api/queries';
import { endOfDay } from '../format';
import { t, type Words } from '../language';
import { entriesOf, takeWaiting, type Unfinished } from '../session/unfinished';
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

  /** Whether a box is ticked, or any other field is there. */
  has(name: string): boolean {
    return this.form.has(name);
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

/** The record that a table's row shows. */
export const RowId = createContext('');

/** Finds a form again after the page has been away to sign in. */
export function useFormId(label: Words): string {
  return `${use(RowId)}/${label.en}`;
}

export function Form({
  label,
  submit,
  done,
  isDestructive,
  children,
  close,
  confirm = label,
  isSmall,
}: FormProps & { close?: () => void; confirm?: Words; isSmall?: boolean }): ReactNode {
  const formId = useFormId(label);
  const form = useRef<HTMLFormElement>(null);
  const sending = useMutation({
    mutationFn: submit,
    onSuccess: () => {
      if (done) announce(done);
      close?.();
      void refresh();
    },
  });
  useEffect(() => {
    const values = takeWaiting(formId, form.current!);
    if (values) sending.mutate(new Values(values));
  }, []);
  const unfinished = (): Unfinished | undefined => {
    const userId = myId();
    return userId ? { userId, formId, entries: entriesOf(form.current!) } : undefined;
  };
  return (
    <form
      ref={form}
      onSubmit={(event) => {
        event.preventDefault();
        if (!sending.isPending) sending.mutate(new Values(new FormData(event.currentTarget)));
      }}
    >
      <Stack gap="sm">
        <FormError value={sending.error}>{children}</FormError>
        <ErrorNotice error={sending.error} unfinished={unfinished} />
        <Group justify={close ? 'end' : 'start'} gap="xs">
          {close && (
            <Button variant="default" onClick={close}>
              {t({ en: 'Cancel', zh: '取消' })}
            </Button>
          )}
          <Button
            type="submit"
            {...(isSmall && { size: 'xs', variant: 'default' })}
            color={isDestructive ? 'red' : undefined}
            loading={sending.isPending}
          >
            {t(confirm)}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
