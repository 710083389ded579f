import { createTransport } from 'nodemailer';
import { isLoopback } from '../config/parsers';
import type { SmtpOAuth } from '../config/service-settings';
import { rootMessage } from '../errors/operator-error';
import { MINUTE, SECOND } from '../time';

const TIMEOUTS = { connectionTimeout: 10 * SECOND, greetingTimeout: 10 * SECOND, socketTimeout: 30 * SECOND };
/** Microsoft 365 allows three connections. Trying again is the job queue's business. */
const POOL = { pool: true, maxConnections: 3, maxRequeues: 0 };
const TOKEN_TIMEOUT = 10 * SECOND;

export type Smtp = ReturnType<typeof createTransport>;

type TokenCallback = (error: Error | null, token?: string, expiresAt?: number) => void;

/** It keeps a connection until that falls idle, and each new one fetches its own access token. Options in the URL override ours. */
export function openSmtp(url: string, oauth?: SmtpOAuth): Smtp {
  return createTransport({
    url,
    ...TIMEOUTS,
    ...POOL,
    requireTLS: needsTls(new URL(url)),
    ...(oauth && { auth: { type: 'OAuth2', ...tokenSource(oauth) } }),
  });
}

/** Anyone on the way can strip the offer of STARTTLS, and would then be handed the login. */
function needsTls({ username, password, hostname, searchParams }: URL): boolean {
  const isWaived = ['ignoreTLS', 'opportunisticTLS'].some((name) => searchParams.get(name) === 'true');
  return Boolean(username || password) && !isLoopback(hostname) && !isWaived;
}

/** Nodemailer redeems a refresh token itself, but has no client credentials grant. */
function tokenSource(oauth: SmtpOAuth): object {
  const { tokenUrl, clientId, clientSecret, refreshToken, scope } = oauth;
  if (refreshToken) {
    const customParams = scope ? { scope } : {};
    return {
      accessUrl: tokenUrl,
      clientId,
      clientSecret,
      refreshToken,
      customParams,
      requestTimeout: TOKEN_TIMEOUT,
    };
  }
  return {
    provisionCallback: (_user: string, _renew: boolean, done: TokenCallback) =>
      void applicationToken(oauth).then(
        ({ token, expiresAt }) => done(null, token, expiresAt),
        (error: unknown) => done(new Error(`No token from SMTP_OAUTH_TOKEN_URL: ${rootMessage(error)}`)),
      ),
  };
}

async function applicationToken(oauth: SmtpOAuth): Promise<{ token: string; expiresAt: number }> {
  const response = await fetch(oauth.tokenUrl, {
    method: 'POST',
    body: new URLSearchParams({
      grant_type: 'client_credentials',
      client_id: oauth.clientId,
      client_secret: oauth.clientSecret,
      scope: oauth.scope ?? 'https://outlook.office365.com/.default',
    }),
    redirect: 'error',
    signal: AbortSignal.timeout(TOKEN_TIMEOUT),
  });
  const answer = (await response.json().catch(() => null)) as Record<string, string | undefined> | null;
  if (!answer?.access_token)
    throw new Error([response.status, answer?.error, answer?.error_description].filter(Boolean).join(' '));
  const lifetime = Number(answer.expires_in) * SECOND || 0;
  return { token: answer.access_token, expiresAt: Date.now() + lifetime - MINUTE };
}
