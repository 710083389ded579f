import type { Settings } from '../../platform/config/settings';
import type { Keyring } from '../../platform/secrets/keyring';

export const CONNECTION_PATH = '/health/connection';

/** How a request looked to the running server. */
export interface Connection {
  /** The one that throttling and the lockout use. */
  readonly address: string;
  readonly peer: string;
  readonly forwardedFor: string | null;
  readonly trustProxy: Settings['trustProxy'];
  readonly trustsPeer: boolean;
}

/** The answer shows the private network, so only a holder of APP_SECRET gets it. */
export function doctorToken(keyring: Keyring): string {
  return keyring.digest('doctor', 'connection');
}
