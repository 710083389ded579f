import sharp, { type Sharp } from 'sharp';
import { Failure } from '../../platform/errors/failure';
import { decodeHeic } from './heic';
import { MOST_PIXELS, notAnImage, tooManyPixels } from './image-faults';

// No image is seen twice, so a cache would only hold memory.
sharp.cache(false);
// A stranger's bytes reach these decoders and no others: not SVG, TIFF or the rest.
sharp.block({ operation: ['VipsForeignLoad'] });
sharp.unblock({
  operation: ['Jpeg', 'Png', 'Webp', 'Nsgif', 'Heif'].map((format) => `VipsForeignLoad${format}Buffer`),
});

/** The image as an upright square WebP in each size, with no metadata. The largest size comes first. */
export async function renderAvatar(bytes: Buffer, sizes: readonly [number, ...number[]]): Promise<Buffer[]> {
  const { data, info } = await decodeReduced(bytes, sizes[0]).catch((error: unknown) => {
    throw error instanceof Failure ? error : new Failure(notAnImage);
  });
  const raw = { width: info.width, height: info.height, channels: info.channels };
  const renditions: Buffer[] = [];
  // One by one, so that an image takes one thread of the pool that password hashing also needs.
  for (const size of sizes) renditions.push(await sharp(data, { raw }).resize(size, size).webp().toBuffer());
  return renditions;
}

async function decodeReduced(bytes: Buffer, size: number): Promise<{ data: Buffer; info: sharp.OutputInfo }> {
  const { width, height, compression } = await sharp(bytes, { limitInputPixels: false }).metadata();
  if (width * height > MOST_PIXELS) throw new Failure(tooManyPixels);
  // Phones write JPEGs that draw warnings, so only errors refuse one.
  const image =
    compression === 'hevc' ? await openHeic(bytes) : sharp(bytes, { failOn: 'error', autoOrient: true });
  // Cropping now would leave the last rows unread, and a cut-off file unnoticed. Only a strip must be cropped early.
  const isStrip = Math.max(width / height, height / width) > 8;
  return image
    .resize(size, size, { fit: isStrip ? 'cover' : 'outside' })
    .toColourspace('srgb')
    .raw()
    .toBuffer({ resolveWithObject: true });
}

async function openHeic(bytes: Buffer): Promise<Sharp> {
  const { width, height, data } = await decodeHeic(bytes);
  return sharp(Buffer.from(data.buffer, data.byteOffset, data.length), {
    raw: { width, height, channels: 4 },
  });
}
