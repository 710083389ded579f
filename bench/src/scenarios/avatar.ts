import sharp from 'sharp';
import { startProduct } from '../contenders/product.js';
import { type Caller, postPhoto, send } from '../harness/call.js';
import { CAMERA_PHOTO, makePhoto } from '../harness/photo.js';
import { linuxOnly, median, ratio, spread, table, whole } from '../harness/report.js';
import { interleave, milliseconds, type Scenario } from '../harness/scenario.js';

const MEMBERS = 20;
const SIZES = [512, 192, 64] as const;
const UPLOADS_PER_ROUND = 4;

export const avatar: Scenario = async (lab, { rounds }) => {
  // The same photo comes every time, and must be decoded every time.
  sharp.cache(false);
  const photo = await makePhoto(CAMERA_PHOTO);
  const { server, callers } = await startProduct(lab, MEMBERS);
  const uploadBy = (members: Caller[]): Promise<unknown> =>
    Promise.all(members.map((member) => send(server, postPhoto(photo, member))));

  const product = (): Promise<unknown> => uploadBy(callers.slice(0, 1));
  const alone = (): Promise<unknown> => convert(photo);
  const runs = rounds * UPLOADS_PER_ROUND;
  // The first round only warms up.
  await interleave([product, alone], UPLOADS_PER_ROUND, milliseconds);
  const timesOf = await interleave([product, alone], runs, milliseconds);
  const burst = await milliseconds(() => uploadBy(callers));
  const peak = server.peakMegabytes();

  const rows = Object.entries({ 'Upload to uclcssa-api': product, 'sharp alone': alone }).map(
    ([name, work]) => [
      name,
      whole(median(timesOf(work))),
      spread(timesOf(work)),
      ratio(timesOf(work), timesOf(alone)),
    ],
  );
  return [
    `A 12-megapixel JPEG of ${(photo.length / 1e6).toFixed(1)} MB, ${runs} times each.`,
    table(['One photo', 'Median, ms', 'Spread', '× sharp'], rows),
    table(
      ['Uploads at once', 'All done, ms', "Server's peak memory, MB"],
      [[String(MEMBERS), whole(burst), linuxOnly(peak)]],
    ),
  ].join('\n\n');
};

async function convert(photo: Buffer): Promise<Buffer[]> {
  const { data, info } = await sharp(photo)
    .autoOrient()
    .resize(SIZES[0], SIZES[0], { fit: 'cover' })
    .raw()
    .toBuffer({ resolveWithObject: true });
  const raw = { width: info.width, height: info.height, channels: info.channels };
  return Promise.all(
    SIZES.map((size) => sharp(data, { raw }).resize(size, size).webp({ effort: 1 }).toBuffer()),
  );
}
