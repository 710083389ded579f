import { Group, Paper, Stack, Text, Title } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import { BLANK, formatTime } from '../format';
import { t, type Words } from '../language';

export function Section({
  title,
  lead,
  actions,
  children,
}: {
  /** A string is a record's own name. */
  title?: Words | string;
  lead?: Words;
  actions?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <Paper component="section" withBorder p="md" miw={0}>
      <Stack gap="sm">
        {(title ?? lead ?? actions) && (
          <Group justify="space-between" gap="xs">
            <div>
              {title && (
                <Title order={2} size="h4">
                  {typeof title === 'string' ? title : t(title)}
                </Title>
              )}
              {lead && (
                <Text size="sm" c="dimmed">
                  {t(lead)}
                </Text>
              )}
            </div>
            <Group gap="xs">{actions}</Group>
          </Group>
        )}
        {children}
      </Stack>
    </Paper>
  );
}

export function Facts({ facts }: { facts: [Words, ReactNode][] }): ReactNode {
  return (
    <dl className="facts">
      {facts.map(([label, value]) => (
        <Fragment key={label.en}>
          <dt>{t(label)}</dt>
          <dd>{value ?? BLANK}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

/** A quiet second line in a table's cell. */
export function Aside({ children }: { children: ReactNode }): ReactNode {
  return (
    <Text size="xs" c="dimmed" className="person">
      {children}
    </Text>
  );
}

export type Tone = 'good' | 'waiting' | 'bad' | 'brand';

export function Tag({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="tag" data-tone={tone}>
      {children}
    </span>
  );
}

export function Time({ at }: { at: string | null }): ReactNode {
  return at ? (
    <time dateTime={at} title={at}>
      {formatTime(at)}
    </time>
  ) : (
    BLANK
  );
}

export function Figure({ label, value, href }: { label: Words; value: string; href?: string }): ReactNode {
  return (
    <Paper component={href ? 'a' : ('div' as 'a')} href={href} className="figure" withBorder p="md">
      <Text size="sm" c="dimmed">
        {t(label)}
      </Text>
      <Text fz={28} fw={700} c="brand" lh={1.3}>
        {value}
      </Text>
    </Paper>
  );
}
