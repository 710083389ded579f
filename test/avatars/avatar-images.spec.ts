import { randomBytes } from 'node:crypto';
import sharp from 'sharp';
import { fileForm, follow, heic, picture, png, quartersOf, setAvatar, UPRIGHT } from '../support/images';
import { inParallel, tally } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();
let member;
beforeAll(async () => (member = await api.member()));

async function avatarFrom(bytes) {
  const reply = await setAvatar(member, bytes);
  expect(reply.error).toBeUndefined();
  return (await follow(reply.data.avatar)).bytes;
}

const plain = (width, height, background = 'red') =>
  sharp({ create: { width, height, channels: 3, background }, limitInputPixels: false });

describe('an accepted image', () => {
  it.each<[string, () => any]>([
    ['JPEG', () => picture().jpeg().toBuffer()],
    ['progressive JPEG', () => picture().jpeg({ progressive: true }).toBuffer()],
    ['CMYK JPEG', () => picture().toColourspace('cmyk').jpeg().toBuffer()],
    ['CMYK JPEG with a profile', () => picture().withIccProfile('cmyk').jpeg().toBuffer()],
    ['JPEG with a video after it', async () => Buffer.concat([await picture().jpeg().toBuffer(), heic()])],
    ['PNG', png],
    ['16-bit PNG', () => picture().toColourspace('rgb16').png().toBuffer()],
    ['palette PNG', () => picture().png({ palette: true }).toBuffer()],
    ['WebP', () => picture().webp().toBuffer()],
    ['GIF', () => picture().gif().toBuffer()],
    ['AVIF', () => picture().avif({ effort: 0 }).toBuffer()],
    ['HEIC', heic],
    ['tiny PNG', () => picture(8, 8).png().toBuffer()],
    ['tall strip', () => picture(20, 4000).png().toBuffer()],
  ])('may be a %s, though it is named photo.jpg', async (_, make) => {
    const avatar = await avatarFrom(await make());
    expect(await sharp(avatar).metadata()).toMatchObject({ format: 'webp', width: 512, height: 512 });
    expect(await quartersOf(avatar)).toEqual(UPRIGHT);
  });

  it.each([
    [1, ['red', 'green', 'blue', 'yellow']],
    [2, ['green', 'red', 'yellow', 'blue']],
    [3, ['yellow', 'blue', 'green', 'red']],
    [4, ['blue', 'yellow', 'red', 'green']],
    [5, ['red', 'blue', 'green', 'yellow']],
    [6, ['blue', 'red', 'yellow', 'green']],
    [7, ['yellow', 'green', 'blue', 'red']],
    [8, ['green', 'yellow', 'red', 'blue']],
  ])('is turned as EXIF orientation %i says', async (orientation, quarters) => {
    const photo = await picture().withMetadata({ orientation }).jpeg().toBuffer();
    expect(await quartersOf(await avatarFrom(photo))).toEqual(quarters);
  });

  it("loses a phone's metadata in every size", async () => {
    const photo = await picture()
      .rotate(270)
      .withMetadata({ orientation: 6 })
      .withExifMerge({
        IFD0: { Make: 'Telltale' },
        IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 31/1 28/1' },
      })
      .withIccProfile('p3')
      .withXmp('<x:xmpmeta xmlns:x="adobe:ns:meta/">Telltale</x:xmpmeta>')
      .jpeg()
      .toBuffer();
    const kinds = ['exif', 'xmp', 'icc', 'orientation'];
    expect(Object.keys(await sharp(photo).metadata())).toEqual(expect.arrayContaining(kinds));

    const { data } = await setAvatar(member, photo);
    for (const size of [512, 192, 64]) {
      const { bytes } = await follow(data.avatar.replace('/512.', `/${size}.`));
      const metadata = await sharp(bytes).metadata();
      expect(metadata).toMatchObject({ width: size, height: size });
      expect(kinds.filter((kind) => metadata[kind])).toEqual([]);
      expect(bytes.includes('Telltale')).toBe(false);
      expect(await quartersOf(bytes)).toEqual(UPRIGHT);
    }
  });

  it('is cropped to its middle, not squeezed', async () => {
    const wide = await plain(200, 200).extend({ left: 200, right: 200, background: 'blue' }).png().toBuffer();
    expect(await quartersOf(await avatarFrom(wide))).toEqual(['red', 'red', 'red', 'red']);
  });

  it('keeps its transparency', async () => {
    const avatar = await avatarFrom(await picture().ensureAlpha(0).png().toBuffer());
    expect((await sharp(avatar).stats()).channels[3]).toMatchObject({ max: 0 });
  });

  it('may be grey', async () => {
    const avatar = await avatarFrom(await plain(50, 50, '#808080').toColourspace('b-w').jpeg().toBuffer());
    const { channels } = await sharp(avatar).stats();
    expect(channels.map(({ mean }) => Math.round(mean / 16))).toEqual([8, 8, 8]);
  });

  it.each(['gif', 'webp'] as const)('becomes the first frame of an animated %s', async (format) => {
    const frames = [await png(), await plain(300, 200).png().toBuffer()];
    const film = await sharp(frames, { join: { animated: true } })
      .toFormat(format)
      .toBuffer();
    expect((await sharp(film).metadata()).pages).toBe(2);
    const avatar = await avatarFrom(film);
    expect((await sharp(avatar).metadata()).pages).toBeUndefined();
    expect(await quartersOf(avatar)).toEqual(UPRIGHT);
  });

  it('may have exactly 100 megapixels', async () => {
    const avatar = await avatarFrom(await plain(10_000, 10_000).jpeg({ optimiseCoding: false }).toBuffer());
    expect(await quartersOf(avatar)).toEqual(['red', 'red', 'red', 'red']);
  });
});

describe('a refused image', () => {
  let avatar;
  beforeAll(async () => (avatar = (await setAvatar(member, await png())).data.avatar));

  const noise = (width, height) =>
    sharp(randomBytes(width * height * 3), { raw: { width, height, channels: 3 } });
  const cut = (bytes, share = 0.9) => bytes.subarray(0, Math.floor(bytes.length * share));

  it.each<[string, () => any]>([
    ['an empty file', () => Buffer.alloc(0)],
    ['text', () => Buffer.from('not a picture')],
    ['an SVG', () => Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')],
    ['a TIFF', () => picture().tiff().toBuffer()],
    ['a JPEG cut off in its header', async () => (await picture().jpeg().toBuffer()).subarray(0, 100)],
    ['a cut-off JPEG', async () => cut(await noise(300, 200).jpeg().toBuffer())],
    ['a JPEG cut off below the crop', async () => cut(await noise(600, 2400).jpeg().toBuffer())],
    [
      'a cut-off progressive JPEG',
      async () => cut(await noise(300, 200).jpeg({ progressive: true }).toBuffer()),
    ],
    ['a cut-off PNG', async () => cut(await noise(300, 200).png().toBuffer())],
    ['a cut-off WebP', async () => cut(await noise(300, 200).webp().toBuffer())],
    ['a cut-off GIF', async () => cut(await noise(100, 100).gif({ effort: 1 }).toBuffer())],
    ['a cut-off AVIF', async () => cut(await noise(100, 100).avif({ effort: 0 }).toBuffer())],
    ['a cut-off HEIC', () => cut(heic())],
  ])('is answered with the accepted types, and the old avatar stays: %s', async (_, make) => {
    const { status, error } = await setAvatar(member, await make());
    expect(status).toBe(422);
    expect(error).toMatchObject({ code: 'invalid', field: 'media', number: 2002 });
    expect(error.message).toContain('JPEG, PNG, WebP, GIF, AVIF, HEIC');
    expect((await member.get('/users/me')).data.avatar).toBe(avatar);
    expect((await follow(avatar)).status).toBe(200);
  });

  it('is told the limit from its header alone, when it has over 100 megapixels', async () => {
    const photo = await picture().jpeg().toBuffer();
    const frameHeader = photo.indexOf(Buffer.from([0xff, 0xc0]));
    photo.writeUInt16BE(10_000, frameHeader + 5);
    photo.writeUInt16BE(10_001, frameHeader + 7);
    const { status, error } = await setAvatar(member, photo);
    expect(status).toBe(413);
    expect(error).toMatchObject({ number: 2001, message: expect.stringContaining('100 megapixels') });
    expect((await member.get('/users/me')).data.avatar).toBe(avatar);
  });

  it('is explained in Chinese on request', async () => {
    const { error } = await member.post('/users/me/avatar?locale=zh-CN', fileForm(Buffer.from('text')));
    expect(error.message).toMatch(/图片格式.*JPEG.*HEIC/);
  });
});

it('takes 50 images at once', async () => {
  const photo = await png();
  const replies = await inParallel(50, () => setAvatar(member, photo));
  expect(tally(replies)).toEqual({ 200: 50 });
  expect(replies.map(({ data }) => data.avatar)).toContain((await member.get('/users/me')).data.avatar);
});
