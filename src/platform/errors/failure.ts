import type { Params, Text } from '../translations/text';

/** What went wrong, in the domain's words. `http/` gives each kind its status. */
export type FaultKind =
  | 'bad-json'
  | 'wrong-type'
  | 'bad-query'
  | 'bad-request'
  | 'unauthenticated'
  | 'forbidden'
  | 'missing'
  | 'wrong-method'
  | 'unacceptable'
  | 'timeout'
  | 'conflict'
  | 'too-large'
  | 'unsupported-type'
  | 'invalid'
  | 'throttled'
  | 'headers-too-large'
  | 'internal'
  | 'unavailable';

export type FaultPlace = 'body' | 'query' | 'header' | 'path';

/** One entry of a reply's `errors`. Features declare theirs as constants, which also feed Swagger. */
export interface Fault {
  readonly kind: FaultKind;
  readonly code: string;
  readonly message: Text;
  readonly resource?: string;
  readonly field?: string;
  readonly in?: FaultPlace;
  readonly rule?: string;
  readonly params?: Params;
  readonly number?: number;
  /** Seconds until trying again can help. */
  readonly retryAfter?: number;
}

/** The one error that services throw. The first fault decides the status. */
export class Failure extends Error {
  readonly faults: readonly [Fault, ...Fault[]];

  constructor(first: Fault, ...others: Fault[]) {
    super(first.code);
    this.name = 'Failure';
    this.faults = [first, ...others];
  }

  has(fault: Fault): boolean {
    return this.faults.some(({ code }) => code === fault.code);
  }

  /** Attaches detail for the operator's log. The client never sees it. */
  because(cause: unknown): this {
    this.cause = cause;
    return this;
  }
}

export function failIfAny([first, ...others]: readonly Fault[]): void {
  if (first) throw new Failure(first, ...others);
}
