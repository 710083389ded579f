import { Button, Modal, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { WORDS } from '../labels';
import { t, type Words } from '../language';
import { isWaiting } from '../session/unfinished';
import { Form, type FormProps, useFormId } from './form';

interface ActionProps extends FormProps {
  readonly question?: Words;
  /** The dialog's own button, where it should not repeat `label`. */
  readonly confirm?: Words;
  readonly isPrimary?: boolean;
  readonly isWide?: boolean;
}

/** A button that asks first: its dialog holds a question, fields or both. */
export function Action({ question, confirm, isPrimary, isWide, children, ...form }: ActionProps): ReactNode {
  const [isOpen, { open, close }] = useDisclosure(isWaiting(useFormId(form.label)));
  return (
    <>
      <Button
        size="xs"
        variant={isPrimary ? 'filled' : 'default'}
        c={form.isDestructive ? 'var(--mantine-color-error)' : undefined}
        onClick={open}
      >
        {t(form.label)}
      </Button>
      <Modal
        opened={isOpen}
        onClose={close}
        size={isWide ? 'lg' : 'md'}
        title={<b>{t(form.label)}</b>}
        closeButtonProps={{ 'aria-label': t(WORDS.close) }}
      >
        <Form {...form} confirm={confirm} close={close}>
          {question && (
            <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
              {t(question)}
            </Text>
          )}
          {children}
        </Form>
      </Modal>
    </>
  );
}
