interface Box {
  readonly type: string;
  readonly body: Buffer;
}

/** The code for the colour primaries in the `nclx` box of a HEIC's or AVIF's primary image. sharp does not report it. */
export function primariesOf(file: Buffer): number | undefined {
  const meta = boxesIn(bodyOf(boxesIn(file), 'meta').subarray(4));
  const pitm = bodyOf(meta, 'pitm');
  const primary = pitm.readUIntBE(4, idSize(pitm));
  const iprp = boxesIn(bodyOf(meta, 'iprp'));
  const properties = boxesIn(bodyOf(iprp, 'ipco'));
  // A phone's photo is a grid, whose colours may be stated only on its tiles.
  return [primary, firstTile(bodyOf(meta, 'iref'), primary)]
    .flatMap((item) => propertyNumbers(bodyOf(iprp, 'ipma'), item))
    .map((number) => properties[number - 1])
    .find((box) => box?.type === 'colr' && box.body.toString('latin1', 0, 4) === 'nclx')
    ?.body.readUInt16BE(4);
}

/** Far more than a photo has in one place. A file of nothing but boxes must not hold up the server. */
const MOST_BOXES = 10_000;

function boxesIn(bytes: Buffer): Box[] {
  const boxes: Box[] = [];
  for (let at = 0; at + 8 <= bytes.length && boxes.length < MOST_BOXES;) {
    const stated = bytes.readUInt32BE(at);
    const isLong = stated === 1 && at + 16 <= bytes.length;
    const size = isLong ? Number(bytes.readBigUInt64BE(at + 8)) : stated || bytes.length - at;
    const type = bytes.toString('latin1', at + 4, at + 8);
    boxes.push({ type, body: bytes.subarray(at + (isLong ? 16 : 8), at + size) });
    at += Math.max(8, size);
  }
  return boxes;
}

function bodyOf(boxes: Box[], type: string): Buffer {
  return boxes.find((box) => box.type === type)?.body ?? Buffer.alloc(0);
}

/** The box's version says how many bytes an item's id has. */
function idSize(body: Buffer): number {
  return body[0] ? 4 : 2;
}

function firstTile(iref: Buffer, item: number): number | undefined {
  const size = idSize(iref);
  return boxesIn(iref.subarray(4))
    .find(({ type, body }) => type === 'dimg' && body.readUIntBE(0, size) === item)
    ?.body.readUIntBE(size + 2, size);
}

function propertyNumbers(ipma: Buffer, item: number | undefined): number[] {
  const size = idSize(ipma);
  const width = (ipma[3] ?? 0) & 1 ? 2 : 1;
  // The top bit only marks a property as essential.
  const mask = width === 2 ? 0x7fff : 0x7f;
  for (let at = 8; at + size < ipma.length;) {
    const [first, length] = [at + size + 1, ipma.readUInt8(at + size)];
    if (ipma.readUIntBE(at, size) === item)
      return Array.from({ length }, (_, index) => ipma.readUIntBE(first + index * width, width) & mask);
    at = first + length * width;
  }
  return [];
}
