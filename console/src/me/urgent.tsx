import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { useMe } from '../api/queries';
import { UNACCEPTED } from './placed-address';

/** What the server says needs attention, `except` what the view deals with itself. */
export function Urgent({ except }: { except?: RegExp }): ReactNode {
  return useMe()
    .data?.urgent?.notifications.filter(({ code }) => code !== UNACCEPTED && !except?.test(code))
    .map(({ code, message }) => (
      <Alert key={code} color="yellow" role="note">
        {message}
      </Alert>
    ));
}
