import { Failure } from '../../platform/errors/failure';
import { LIMITS } from '../limits';
import { bodyTooDeep, bodyTooLarge, malformedJson } from '../request/request-faults';

// It drops a byte-order mark by itself.
const UTF8 = new TextDecoder('utf-8', { fatal: true });

export function parseJson(bytes: Buffer): unknown {
  checkShape(bytes);
  try {
    return JSON.parse(UTF8.decode(bytes));
  } catch {
    throw new Failure(malformedJson);
  }
}

const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}');

/** Before parsing, so that the room made for one base64 file cannot be spent on a million small values. */
export function checkShape(bytes: Buffer, depth = 0): void {
  let longestString = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      const start = at;
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
      longestString = Math.max(longestString, at - start);
    } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
      if (++depth > LIMITS.bodyDepth) throw new Failure(bodyTooDeep);
    } else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) {
      depth--;
    }
    if (at - longestString > LIMITS.bodyBytes) throw new Failure(bodyTooLarge);
  }
}
