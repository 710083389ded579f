import { setFlagsFromString } from 'node:v8';

/** Measured in docs/performance.md. Set here, so that they hold however the server is started. */
export function tuneMemory(): void {
  // A busy start makes V8 take requests for long-lived objects, and from then on each outlives many collections.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // On a machine with room, V8 would let garbage grow to three times the live data.
  setFlagsFromString('--heap-growing-percent=30');
}
