import { crc32, deflateSync } from 'node:zlib';
import sharp, { type Matrix3x3, type Sharp } from 'sharp';

/** From linear light in other primaries to sRGB's, by their code in ITU-T H.273. */
const TO_SRGB: Readonly<Record<number, Matrix3x3>> = {
  // BT.2020
  9: [
    [1.6605, -0.5876, -0.0728],
    [-0.1246, 1.1329, -0.0083],
    [-0.0182, -0.1006, 1.1187],
  ],
  // Display P3
  12: [
    [1.2249, -0.2249, 0],
    [-0.0421, 1.0421, 0],
    [-0.0196, -0.0786, 1.0983],
  ],
};
/** A PNG's signature and its header chunk. */
const PNG_HEADER = 33;

/** sharp converts only from a profile that it finds in a file, so the pixels are put in a PNG that has it. */
export async function fromProfile(image: Sharp, icc: Buffer): Promise<Sharp> {
  const png = await image.png({ compressionLevel: 0 }).toBuffer();
  const content = Buffer.concat([Buffer.from('iCCPicc\0\0', 'latin1'), deflateSync(icc, { level: 0 })]);
  const chunk = Buffer.concat([Buffer.alloc(4), content, Buffer.alloc(4)]);
  chunk.writeUInt32BE(content.length - 4);
  chunk.writeUInt32BE(crc32(content), chunk.length - 4);
  return sharp(Buffer.concat([png.subarray(0, PNG_HEADER), chunk, png.subarray(PNG_HEADER)]), {
    failOn: 'error',
  });
}

const LINEAR = Float32Array.from({ length: 256 }, (_, level) =>
  level <= 10 ? level / 255 / 12.92 : ((level / 255 + 0.055) / 1.055) ** 2.4,
);
const STEPS = 4095;
const LEVELS = Uint8ClampedArray.from({ length: STEPS + 1 }, (_, step) => {
  const light = step / STEPS;
  return 255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
});

/** For an image that is already reduced. sharp's `recomb` would mix the levels, not the light. */
export async function fromPrimaries(image: Sharp, primaries: number | undefined): Promise<Sharp> {
  const matrix = TO_SRGB[primaries ?? 0];
  if (!matrix) return image;
  const { data, info } = await image.toColourspace('srgb').raw().toBuffer({ resolveWithObject: true });
  const lightAt = (at: number): number => LINEAR[data[at] ?? 0] ?? 0;
  for (let at = 0; at < data.length; at += info.channels) {
    const [red, green, blue] = [lightAt(at), lightAt(at + 1), lightAt(at + 2)];
    let channel = at;
    for (const row of matrix) {
      const light = Math.min(1, Math.max(0, row[0] * red + row[1] * green + row[2] * blue));
      data[channel++] = LEVELS[Math.round(light * STEPS)] ?? 0;
    }
  }
  return sharp(data, { raw: { width: info.width, height: info.height, channels: info.channels } });
}
