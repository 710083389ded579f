import { createCipheriv } from 'node:crypto';
import sharp from 'sharp';

const [WIDTH, HEIGHT] = [4000, 3000];

/** The same 12-megapixel JPEG at every run. A flat picture would decode far faster than a phone's. */
export async function makePhoto(): Promise<Buffer> {
  const [shapes, texture, grain] = await Promise.all([noise(250), noise(20), noise(1)]);
  const pixels = Buffer.alloc(shapes.length);
  for (let at = 0; at < pixels.length; at++) {
    pixels[at] = 0.7 * (shapes[at] ?? 0) + 0.2 * (texture[at] ?? 0) + 0.1 * (grain[at] ?? 0);
  }
  return (
    sharp(pixels, { raw: { width: WIDTH, height: HEIGHT, channels: 3 } })
      // As from a phone held upright.
      .withMetadata({ orientation: 6 })
      .jpeg({ quality: 90 })
      .toBuffer()
  );
}

/** Full-size RGB noise whose features are `scale` pixels wide. */
function noise(scale: number): Promise<Buffer> {
  const raw = { width: WIDTH / scale, height: HEIGHT / scale, channels: 3 } as const;
  // A key stream is the one seeded source of random bytes that Node has.
  const stream = createCipheriv('aes-128-ctr', Buffer.alloc(16, scale), Buffer.alloc(16));
  const bytes = stream.update(Buffer.alloc(raw.width * raw.height * raw.channels));
  return sharp(bytes, { raw }).resize(WIDTH, HEIGHT).raw().toBuffer();
}
