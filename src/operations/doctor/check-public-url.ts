import { isIP } from 'node:net';
import type { Settings } from '../../platform/config/settings';
import { rootMessage } from '../../platform/errors/operator-error';
import { SECOND } from '../../platform/time';
import { fail, type Finding, ok, warn } from './finding';

export function callPublicly({ publicUrl }: Settings, path: string, headers = {}): Promise<Response> {
  return fetch(publicUrl + path, { headers, redirect: 'manual', signal: AbortSignal.timeout(10 * SECOND) });
}

export async function checkPublicUrl(settings: Settings): Promise<Finding> {
  const { publicUrl, isHttps, host, port } = settings;
  let response: Response;
  try {
    response = await callPublicly(settings, '/health');
  } catch (error) {
    const reason = rootMessage(error);
    const found = `${publicUrl} does not answer: ${reason}`;
    if (!isHttps) return warn(found, 'Start the server, and run this again.');
    return /cert|ssl|tls/i.test(reason)
      ? fail(
          found,
          'Give the proxy a current certificate for this name, from a public authority and with its whole chain.',
        )
      : fail(
          found,
          "Point the name's DNS record at the proxy, start the proxy, and open its port in the firewall.",
        );
  }

  const body = (await response.json().catch(() => null)) as { meta?: { url?: unknown } } | null;
  const ownUrl = body?.meta?.url;
  if (typeof ownUrl !== 'string') {
    const location = response.headers.get('location');
    return location
      ? fail(
          `${publicUrl} redirects to ${location}.`,
          'Set PUBLIC_URL to the final address: a redirect loses tokens and bodies.',
        )
      : fail(
          `${publicUrl} answers ${response.status}, but not as this server does.`,
          `Start the server, and have the proxy pass every path to ${host} port ${port}.`,
        );
  }
  if (!response.ok || ownUrl !== `${publicUrl}/health`) {
    return fail(
      `The server at ${publicUrl}/health takes that address for ${ownUrl}.`,
      'Restart it with this PUBLIC_URL. If that has a path, the proxy must strip it.',
    );
  }
  return isHttps && !isIP(new URL(publicUrl).hostname.replace(/^\[|\]$/g, ''))
    ? ok(`${publicUrl} answers, with a trusted certificate.`)
    : warn(
        `${publicUrl} answers, but a mini-program cannot call it.`,
        'To go live, use https and a domain name.',
      );
}
