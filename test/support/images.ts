import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { Client } from './client';

// A green that inks can print, so that it stays green in CMYK.
const COLOURS = { red: [255, 0, 0], green: [0, 170, 60], blue: [0, 0, 255], yellow: [255, 255, 0] };

/** The quarters of the test picture in reading order, which every turn and mirroring changes. */
export const UPRIGHT = Object.keys(COLOURS);

export function picture(width = 300, height = 200) {
  const colours = Object.values(COLOURS);
  const pixels = Buffer.alloc(width * height * 3);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      pixels.set(colours[(y < height / 2 ? 0 : 2) + (x < width / 2 ? 0 : 1)]!, (y * width + x) * 3);
  }
  return sharp(pixels, { raw: { width, height, channels: 3 } });
}

export const png = () => picture().png().toBuffer();

/** The same picture, from `heif-enc -q 40`: sharp cannot write HEVC. */
export const heic = () => readFileSync(join(__dirname, '../fixtures/quarters.heic'));

/** A valid JPEG of exactly `size` bytes. */
export async function jpegOfSize(size: number) {
  return Buffer.concat([await picture().jpeg().toBuffer()], size);
}

/** The nearest of the picture's colours in each quarter of an image. */
export async function quartersOf(image: Buffer) {
  const pixels = await sharp(image).resize(4, 4, { kernel: 'nearest' }).removeAlpha().raw().toBuffer();
  return [0, 3, 12, 15].map((corner) => {
    const distance = (name) =>
      Math.hypot(...COLOURS[name].map((level, channel) => level - pixels[corner * 3 + channel]!));
    return [...UPRIGHT].sort((a, b) => distance(a) - distance(b))[0];
  });
}

export function fileForm(bytes: Buffer, name = 'photo.jpg', type = 'image/jpeg', field = 'media') {
  const form = new FormData();
  form.append(field, new Blob([new Uint8Array(bytes)], { type }), name);
  return form;
}

export const setAvatar = (member: Client, bytes: Buffer) => member.post('/users/me/avatar', fileForm(bytes));

/** Calls a URL that the server gave out, with no credentials. */
export function follow(url: string, method = 'GET', body?: Buffer, headers = {}) {
  const { origin, pathname, search } = new URL(url);
  return new Client(origin, { ...(body && { 'content-type': 'image/jpeg' }), ...headers }).send(
    method,
    pathname + search,
    body,
  );
}

/** An upload that has its bytes. */
export async function stage(member: Client, bytes: Buffer) {
  const { data } = await member.post('/uploads');
  expect((await follow(data.url, 'PUT', bytes)).status).toBe(204);
  return data;
}

export const CHUNKED = { 'content-length': undefined, 'transfer-encoding': 'chunked' };
export const MB = 1024 * 1024;
