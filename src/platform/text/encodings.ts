/** The encoding that a file's first bytes settle: a byte-order mark, or the zero bytes of UTF-16 without one. */
export function markedEncoding(bytes: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start === 'fffe0000') return 'utf-32le';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  const zeros = [0, 1].map(
    (parity) => bytes.subarray(0, 400).filter((byte, at) => byte === 0 && at % 2 === parity).length,
  );
  const [even = 0, odd = 0] = zeros;
  if (Math.max(even, odd) < 5) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}
