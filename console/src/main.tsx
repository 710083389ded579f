import '@mantine/core/styles.css';
import './shell/console.css';
import { createRoot } from 'react-dom/client';
import { CONSOLE_URL, STYLE_NONCE } from './page-settings';
import { session } from './session/session';
import { beginSignIn, finishSignIn, followSignOut, isReturningFromSignIn } from './session/sign-in';
import { App } from './shell/app';
import { ignoreDoubleTaps } from './shell/double-taps';
import { brandTheTab } from './shell/organisation';

async function start(): Promise<void> {
  // Opened as localhost, say, when PUBLIC_URL is 127.0.0.1. The sign-in comes back only to the latter.
  if (location.origin !== new URL(CONSOLE_URL).origin) return location.replace(CONSOLE_URL + location.hash);
  // Where the dialogs' scroll lock looks for the nonce.
  Object.assign(window, { __webpack_nonce__: STYLE_NONCE });
  brandTheTab();
  ignoreDoubleTaps();
  await followSignOut();
  for (const event of ['storage', 'pageshow']) addEventListener(event, () => void followSignOut());

  let signInError: unknown;
  try {
    if (isReturningFromSignIn()) await finishSignIn();
    else if (!session.get()) await beginSignIn();
  } catch (error) {
    signInError = error;
  }
  createRoot(document.getElementById('root')!).render(<App signInError={signInError} />);
}

void start();
