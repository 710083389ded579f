import type { Claim } from '../../auth/sign-in/claim';
import { User } from '../../users/user.entity';

export const ACR = {
  single: 'urn:uclcssa:acr:single-factor',
  multiple: 'urn:uclcssa:acr:multi-factor',
} as const;

/** RFC 8176's names where it has one. */
const AMR: Readonly<Record<string, string>> = {
  password: 'pwd',
  passkey: 'pop',
  'mail-code': 'email',
  scan: 'mca',
  'wechat-web': 'wechat',
  'wechat-service': 'wechat',
};

/** How a member who has just been let in proved who they are. */
export function assuranceOf(
  { method, isMultiFactor }: Claim,
  { hasSecondFactor }: User,
): { acr: string; amr: string[] } {
  const first = AMR[method] ?? method;
  if (isMultiFactor) return { acr: ACR.multiple, amr: [first, 'user', 'mfa'] };
  return hasSecondFactor
    ? { acr: ACR.multiple, amr: [first, 'otp', 'mfa'] }
    : { acr: ACR.single, amr: [first] };
}

export function firstStepOf([first = '']: string[] = []): string {
  return Object.keys(AMR).find((method) => AMR[method] === first) ?? first;
}
