import * as oauth from 'oauth4webapi';
import { api, dataOf } from '../api/client';
import { locale } from '../language';
import { CONSOLE_URL, PUBLIC_URL } from '../page-settings';
import { tell } from '../parts/notices';
import { replaceRoute } from '../route';
import { session } from './session';
import { resume, type Unfinished } from './unfinished';

const CLIENT = { client_id: 'consoleui' };
const KEY = 'uclcssa.sign-in';
/** The browser's last sign-out in localStorage, and in sessionStorage the last before this tab signed in. */
const SIGNED_OUT = 'uclcssa.signed-out';
// The server accepts plain HTTP only on loopback.
const OPTIONS = { [oauth.allowInsecureRequests]: PUBLIC_URL.startsWith('http:') };

interface Attempt {
  readonly verifier: string;
  readonly state: string;
  readonly view: string;
  readonly unfinished?: Unfinished;
}

/** `prompt: login` asks for the password again, for the actions that need a recent sign-in. */
export async function beginSignIn(extra: { prompt?: 'login' } = {}, unfinished?: Unfinished): Promise<void> {
  const attempt: Attempt = {
    verifier: oauth.generateRandomCodeVerifier(),
    state: oauth.generateRandomState(),
    view: location.hash,
    unfinished,
  };
  sessionStorage.setItem(KEY, JSON.stringify(attempt));
  const query = new URLSearchParams({
    ...CLIENT,
    ...extra,
    response_type: 'code',
    redirect_uri: CONSOLE_URL,
    scope: 'openid',
    state: attempt.state,
    code_challenge: await oauth.calculatePKCECodeChallenge(attempt.verifier),
    code_challenge_method: 'S256',
    ui_locales: locale(),
  });
  location.assign(`${(await discover()).authorization_endpoint}?${query}`);
}

export function isReturningFromSignIn(): boolean {
  return new URLSearchParams(location.search).has('state');
}

export async function finishSignIn(): Promise<void> {
  const answer = new URL(location.href);
  const attempt = JSON.parse(sessionStorage.getItem(KEY) ?? 'null') as Attempt | null;
  sessionStorage.removeItem(KEY);
  replaceRoute(attempt?.view ?? '');
  if (!attempt || answer.searchParams.get('error') === 'access_denied') return;

  const server = await discover();
  const code = oauth.validateAuthResponse(server, CLIENT, answer, attempt.state);
  const reply = await oauth.authorizationCodeGrantRequest(
    server,
    CLIENT,
    oauth.None(),
    code,
    CONSOLE_URL,
    attempt.verifier,
    OPTIONS,
  );
  const { access_token: accessToken } = await oauth.processAuthorizationCodeResponse(server, CLIENT, reply);
  const { token, user } = await dataOf(api.POST('/auth/console', { body: { accessToken } }));
  await endSessions();
  sessionStorage.setItem(SIGNED_OUT, localStorage.getItem(SIGNED_OUT) ?? '');
  session.set({ token });
  if (attempt.unfinished) carryOn(attempt.unfinished, user.id);
}

function carryOn(unfinished: Unfinished, userId: string): void {
  const title = { en: 'Nothing was changed', zh: '操作尚未执行' };
  if (unfinished.userId !== userId)
    tell(title, {
      en: 'You signed in to a different account, so the action was dropped.',
      zh: '你登录的是另一个账号，刚才的操作已取消。',
    });
  else if (!unfinished.entries)
    tell(title, {
      en: 'You are signed in again. Passwords and codes are never kept, so please enter yours once more.',
      zh: '已重新登录。密码和验证码不会被保存，请重新输入。',
    });
  else resume(unfinished);
}

export async function signOut(): Promise<void> {
  localStorage.setItem(SIGNED_OUT, String(Date.now()));
  await endSessions();
  // Not through the store, or the page would offer a sign-in while it is leaving.
  sessionStorage.clear();
  const query = new URLSearchParams({
    ...CLIENT,
    post_logout_redirect_uri: CONSOLE_URL,
    ui_locales: locale(),
  });
  location.assign(`${PUBLIC_URL}/oauth/logout?${query}`);
}

/** Stored rather than broadcast, so that it also reaches a tab that was asleep or on another page. */
export async function followSignOut(): Promise<void> {
  const last = localStorage.getItem(SIGNED_OUT);
  if (!session.get() || !last || last === sessionStorage.getItem(SIGNED_OUT)) return;
  const ending = endSessions();
  session.set(null);
  await ending;
}

export async function stopImpersonating(): Promise<void> {
  const current = session.get();
  if (!current?.ownToken) return;
  await endSession(current.token);
  session.set({ token: current.ownToken });
}

async function endSessions(): Promise<void> {
  const { token, ownToken } = session.get() ?? {};
  for (const each of [token, ownToken]) if (each) await endSession(each);
}

/** It may have ended already, and the tab forgets the token either way. */
async function endSession(token: string): Promise<void> {
  await api.POST('/auth/logout', { headers: { authorization: `Bearer ${token}` } }).catch(() => undefined);
}

async function discover(): Promise<oauth.AuthorizationServer> {
  const issuer = new URL(PUBLIC_URL);
  return oauth.processDiscoveryResponse(issuer, await oauth.discoveryRequest(issuer, OPTIONS));
}
