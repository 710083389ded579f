import { isIP } from 'node:net';
import type { Settings } from '../../platform/config/settings';
import { existingKeyring } from '../../platform/secrets/app-secret';
import { callPublicly } from './check-public-url';
import { type Connection, CONNECTION_PATH, doctorToken } from './connection';
import { fail, type Finding, ok, warn } from './finding';

/** Reserved for examples, so that no real hop has it. It is only ever a header's value. */
const FORGED = '203.0.113.7';

/** Calls the server from outside with a forged address, and asks it which address it believed. */
export async function checkProxy(settings: Settings): Promise<Finding> {
  const connection = await askServer(settings).catch(() => null);
  if (!connection) {
    return warn(
      'Not checked: no server with this secret answers at PUBLIC_URL.',
      'Start it, mend any fault above, and run this again.',
    );
  }
  const { address, peer, forwardedFor, trustProxy, trustsPeer } = connection;
  const isFilledIn = forwardedFor !== null && forwardedFor !== FORGED;
  // The server speaks no TLS, so https means a proxy.
  if (!isFilledIn && !settings.isHttps) {
    return address === FORGED
      ? warn(
          'TRUST_PROXY is set, but there is no proxy, so a caller can choose its address.',
          'Remove TRUST_PROXY.',
        )
      : ok('There is none, and X-Forwarded-For is ignored.');
  }
  if (!isFilledIn) {
    return fail(
      "The proxy does not pass on its caller's address.",
      'Have it set X-Forwarded-For. In nginx: proxy_set_header X-Forwarded-For $remote_addr;',
    );
  }
  if (!trustsPeer) {
    return fail(
      `Every caller seems to be ${peer}, so all share one throttle and one lockout.`,
      `Set TRUST_PROXY=${peer}, and restart.`,
    );
  }
  if (address !== FORGED)
    return ok(`The server sees this machine as ${address}, and ignores a forged address.`);
  return typeof trustProxy === 'number'
    ? fail(
        'A caller can forge its address: TRUST_PROXY counts more hops than there are.',
        `Set TRUST_PROXY=${peer}, and restart.`,
      )
    : warn(
        'A forged address was believed, since TRUST_PROXY also covers this machine. Other callers cannot do this unless it covers them.',
        'To rule it out, have the proxy replace X-Forwarded-For. In nginx: proxy_set_header X-Forwarded-For $remote_addr;',
      );
}

async function askServer(settings: Settings): Promise<Connection | null> {
  const keyring = existingKeyring(settings);
  if (!keyring) return null;
  const headers = { authorization: `Bearer ${doctorToken(keyring)}`, 'x-forwarded-for': FORGED };
  const response = await callPublicly(settings, CONNECTION_PATH, headers);
  const connection = (await response.json()) as Connection;
  return response.ok && isIP(connection.peer) ? connection : null;
}
