import { createCipheriv } from 'node:crypto';
import sharp from 'sharp';

interface Format {
  readonly width: number;
  readonly height: number;
  readonly quality: number;
  /** A colour profile, and the rotation of a phone that is held upright. */
  readonly hasMetadata: boolean;
}

export const CAMERA_PHOTO: Format = { width: 4000, height: 3000, quality: 90, hasMetadata: true };
/** Reduced and compressed, as a mini-program's chooser hands one over. */
export const CHOSEN_PHOTO: Format = { width: 1440, height: 1080, quality: 80, hasMetadata: false };

/** The same JPEG at every run. A flat picture would decode far faster than a phone's. */
export async function makePhoto(format: Format): Promise<Buffer> {
  const { width, height, quality, hasMetadata } = format;
  const [shapes, texture, grain] = await Promise.all([
    noise(format, 250),
    noise(format, 20),
    noise(format, 1),
  ]);
  const pixels = Buffer.alloc(shapes.length);
  for (let at = 0; at < pixels.length; at++) {
    pixels[at] = 0.7 * (shapes[at] ?? 0) + 0.2 * (texture[at] ?? 0) + 0.1 * (grain[at] ?? 0);
  }
  const photo = sharp(pixels, { raw: { width, height, channels: 3 } }).jpeg({ quality });
  return (hasMetadata ? photo.withMetadata({ orientation: 6 }) : photo).toBuffer();
}

/** Full-size RGB noise whose features are `scale` pixels wide. */
function noise({ width, height }: Format, scale: number): Promise<Buffer> {
  const raw = { width: Math.ceil(width / scale), height: Math.ceil(height / scale), channels: 3 } as const;
  // A key stream is the one seeded source of random bytes that Node has.
  const stream = createCipheriv('aes-128-ctr', Buffer.alloc(16, scale), Buffer.alloc(16));
  const bytes = stream.update(Buffer.alloc(raw.width * raw.height * raw.channels));
  return sharp(bytes, { raw }).resize(width, height).raw().toBuffer();
}
