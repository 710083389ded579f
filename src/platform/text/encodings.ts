type Unicode = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le';

/** The encoding that a file's byte-order mark names. */
export function markedEncoding(bytes: Buffer): Unicode | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start === 'fffe0000') return 'utf-32le';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  return undefined;
}

/** The encoding that a file's first bytes settle: by a mark, or by the zero bytes of UTF-16 without one. */
export function evidentEncoding(bytes: Buffer): Unicode | undefined {
  return markedEncoding(bytes) ?? unmarkedUtf16(bytes.subarray(0, 400));
}

function unmarkedUtf16(start: Buffer): Unicode | undefined {
  const zerosAt = (parity: number): number =>
    start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) < 5) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}
