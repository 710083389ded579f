import type * as WebAuthn from '@simplewebauthn/server' with { 'resolution-mode': 'import' };
import { isIP } from 'node:net';
import { Settings } from '../../platform/config/settings';
import { Failure, type Fault } from '../../platform/errors/failure';
import { notConfigured } from '../../platform/errors/faults';
import { MINUTE } from '../../platform/time';

export const CEREMONY_LIFETIME = 10 * MINUTE;

export const passkeysOff: Fault = {
  ...notConfigured('PUBLIC_URL'),
  message: {
    en: 'Passkeys need a PUBLIC_URL with a host name, not an IP address.',
    zh: '通行密钥要求 PUBLIC_URL 使用域名，而不是 IP 地址。',
  },
};

/** Browsers bind a passkey to a host name, and refuse an IP address. */
export function canHavePasskeys({ publicUrl }: Settings): boolean {
  return !isIP(new URL(publicUrl).hostname.replace(/^\[|\]$/g, ''));
}

/** The library is loaded at the first passkey. */
export async function relyingParty(
  settings: Settings,
): Promise<{ library: typeof WebAuthn; id: string; origin: string }> {
  if (!canHavePasskeys(settings)) throw new Failure(passkeysOff);
  const { hostname, origin } = new URL(settings.publicUrl);
  return { library: await import('@simplewebauthn/server'), id: hostname, origin };
}
