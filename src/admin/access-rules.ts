import type { SignedInRule } from '../http/route-rules';

export const READS_ACCOUNTS: SignedInRule = { role: 'staff', scope: 'accounts:read' };
export const WRITES_ACCOUNTS: SignedInRule = { role: 'staff', scope: 'accounts:write' };
