import { MantineProvider } from '@mantine/core';
import { QueryClientProvider } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import { queries, refresh } from '../api/queries';
import { language, locale } from '../language';
import { STYLE_NONCE } from '../page-settings';
import { Notices } from '../parts/notices';
import { session } from '../session/session';
import { useStore } from '../store';
import { Frame } from './frame';
import { SignedOut } from './signed-out';
import { cssVariables, theme } from './theme';

// Nothing that was read for one person may show to the next.
session.subscribe(() => queries.clear());
// The server's messages come in the language that was asked for.
language.subscribe(() => void refresh());

export function App({ signInError }: { signInError: unknown }): ReactNode {
  const current = useStore(session);
  const spoken = useStore(language);
  useEffect(() => {
    document.documentElement.lang = locale();
  }, [spoken]);
  return (
    <MantineProvider
      theme={theme}
      cssVariablesResolver={cssVariables}
      defaultColorScheme="auto"
      getStyleNonce={() => STYLE_NONCE}
    >
      <QueryClientProvider client={queries}>
        {current ? (
          <Frame key={current.token} isImpersonating={!!current.ownToken} />
        ) : (
          <SignedOut error={signInError} />
        )}
        <Notices />
      </QueryClientProvider>
    </MantineProvider>
  );
}
