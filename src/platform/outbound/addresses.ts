import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

/** Whether an IP address is on the public internet: not private, loopback, link-local, reserved or a wrapper for one. */
export function isPublicAddress(address: string): boolean {
  if (!isIP(address) || !ipaddr.isValid(address)) return false;
  const parsed = ipaddr.process(address);
  // All of IPv6 that is handed out lies in 2000::/3.
  return (
    parsed.range() === 'unicast' && (parsed.kind() === 'ipv4' || parsed.match(ipaddr.parseCIDR('2000::/3')))
  );
}

/** As far as its text tells. What a name stands for is known only on connecting. */
export function mayBePublicHost(hostname: string): boolean {
  const host = hostname.replace(/^\[|\]$/g, '');
  return isIP(host) ? isPublicAddress(host) : !/(?:^|\.)localhost\.?$/.test(host);
}
