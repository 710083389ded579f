import sharp, { type Sharp } from 'sharp';
import { Failure } from '../../platform/errors/failure';
import { fromPrimaries, fromProfile } from './colours';
import { decodeHeic } from './heic';
import { primariesOf } from './heif-primaries';
import { MOST_PIXELS, notAnImage, tooManyPixels } from './image-faults';

// No image is seen twice, so a cache would only hold memory.
sharp.cache(false);
// A stranger's bytes reach these decoders and no others: not SVG, TIFF or the rest.
sharp.block({ operation: ['VipsForeignLoad'] });
sharp.unblock({
  operation: ['Jpeg', 'Png', 'Webp', 'Nsgif', 'Heif'].map((format) => `VipsForeignLoad${format}Buffer`),
});

/** Far quicker than the default effort, for a file that is a little larger. */
const WEBP = { effort: 1 };

/** The image as an upright square WebP in each size, with no metadata. The largest size comes first. */
export async function renderAvatar(bytes: Buffer, sizes: readonly [number, ...number[]]): Promise<Buffer[]> {
  const { data, info } = await decodeReduced(bytes, sizes[0]).catch((error: unknown) => {
    throw error instanceof Failure ? error : new Failure(notAnImage);
  });
  const raw = { width: info.width, height: info.height, channels: info.channels };
  const renditions: Buffer[] = [];
  // One by one, so that an image takes one thread of the pool that password hashing also needs.
  for (const size of sizes)
    renditions.push(await sharp(data, { raw }).resize(size, size).webp(WEBP).toBuffer());
  return renditions;
}

async function decodeReduced(bytes: Buffer, size: number): Promise<{ data: Buffer; info: sharp.OutputInfo }> {
  const first = await sharp(bytes, { limitInputPixels: false }).metadata();
  // A HEIC or AVIF may hold several images, and names the one to show.
  const page = first.pagePrimary ?? 0;
  const { width, height, format, compression, icc } = page
    ? await sharp(bytes, { limitInputPixels: false, page }).metadata()
    : first;
  if (width * height > MOST_PIXELS) throw new Failure(tooManyPixels);
  const isHeic = compression === 'hevc';
  // Phones write JPEGs that draw warnings, so only errors refuse one.
  let image = isHeic
    ? await openHeic(bytes, page)
    : sharp(bytes, { failOn: 'error', autoOrient: true, page });
  // Cropping now would leave the last rows unread, and a cut-off file unnoticed. Only a strip must be cropped early.
  const isStrip = Math.max(width / height, height / width) > 8;
  image = image.resize(size, size, { fit: isStrip ? 'cover' : 'outside' });
  if (isHeic && icc) image = await fromProfile(image, icc);
  if (format === 'heif' && !icc) image = await fromPrimaries(image, primariesOf(bytes));
  return image.toColourspace('srgb').raw().toBuffer({ resolveWithObject: true });
}

async function openHeic(bytes: Buffer, page: number): Promise<Sharp> {
  const { width, height, data } = await decodeHeic(bytes, page);
  return sharp(Buffer.from(data.buffer, data.byteOffset, data.length), {
    raw: { width, height, channels: 4 },
  });
}
