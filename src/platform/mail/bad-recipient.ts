/** RFC 3463 and 7505: no such mailbox or domain, a malformed address, one that has moved, or a domain with no mail. */
const RECIPIENT_STATUSES = ['5.1.1', '5.1.2', '5.1.3', '5.1.6', '5.1.10'];
/** These say no more than "refused" or "something about an address". */
const VAGUE_STATUSES = ['5.0.0', '5.1.0', '5.5.0'];

const ADDRESSEE = /user|mailbox|recipient|address|account/i;
const MISSING =
  /no such|unknown|not found|(?:not|n't) exist|non-?existent|invalid|unroute?able|mailbox unavailable/i;
const OURS = /sender|\bfrom\b|relay|auth|quota|limit/i;

/**
 * Whether trying again is pointless. Servers also answer 5xx, at any step, to a used-up quota, a wrong sender
 * or a missing login, and those pass or can be mended. So a refusal that is unclear is not final.
 */
export function isBadRecipient(error: unknown): boolean {
  const { command, response = '' } = error as { command?: string; response?: string };
  if (!response.startsWith('5') || (command !== 'RCPT TO' && command !== 'DATA')) return false;
  const status = /^\d{3}[ -]#?(\d\.\d+\.\d+)\b/.exec(response)?.[1];
  // An address may hold any word.
  const words = response.replace(/\S+@\S+/g, '');
  if (status && RECIPIENT_STATUSES.includes(status)) return !/sender address/i.test(words);
  if (command === 'DATA' || (status && !VAGUE_STATUSES.includes(status))) return false;
  return ADDRESSEE.test(words) && MISSING.test(words) && !OURS.test(words);
}
