/** What one check found. A check never throws, and never prints a secret. */
export interface Finding {
  readonly level: 'ok' | 'warn' | 'FAIL';
  readonly found: string;
  readonly fix?: string;
}

export const ok = (found: string): Finding => ({ level: 'ok', found });

/** The server works, but is not ready for members, or the check could not tell. */
export const warn = (found: string, fix: string): Finding => ({ level: 'warn', found, fix });

export const fail = (found: string, fix: string): Finding => ({ level: 'FAIL', found, fix });
