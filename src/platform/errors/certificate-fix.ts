import { rootMessage } from './operator-error';

const TRUST_AUTHORITY =
  "If the service has a private authority, name its certificate file in NODE_EXTRA_CA_CERTS, in the process's environment: .env is read too late.";

/** What to do, if a service's certificate was refused. By the message, as libraries replace the code. */
export function certificateFix(error: unknown, trustAuthority = TRUST_AUTHORITY): string | undefined {
  const message = rootMessage(error);
  if (
    /self.signed certificate|unable to (?:verify the first|get (?:local )?issuer) certificate/.test(message)
  )
    return trustAuthority;
  if (message.includes('does not match certificate')) return 'Use the host name that is on the certificate.';
  if (/certificate (?:has expired|is not yet valid)/.test(message))
    return "Renew the service's certificate, or set this machine's clock right.";
  return undefined;
}
