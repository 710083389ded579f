import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { follow, setAvatar } from '../support/images';
import { useServer } from '../support/test-server';

const api = useServer();
const fixture = (name) => readFileSync(join(__dirname, `../fixtures/${name}.heic`));

/** The Display P3 picture with its ICC profile written over, so that nothing else in the file moves. */
function withColourBox(...content: Buffer[]) {
  const file = fixture('display-p3');
  Buffer.concat(content).copy(file, file.indexOf('colrprof') + 4);
  return file;
}

const withPrimaries = (code) => withColourBox(Buffer.from('nclx'), Buffer.from([0, code, 0, 13, 0, 6, 0x80]));

it.each([
  ['Display P3, by an ICC profile', fixture('display-p3'), [200, 60, 50]],
  ['Display P3, by nclx', withPrimaries(12), [200, 60, 50]],
  ['BT.2020, by nclx', withPrimaries(9), [227, 26, 52]],
  ['sRGB, by nclx', withPrimaries(1), [185, 71, 59]],
  ['a damaged ICC profile', withColourBox(Buffer.from('prof'), Buffer.alloc(100)), [185, 71, 59]],
  ['its second image as the primary one', fixture('second-is-primary'), [0, 0, 255]],
])('a HEIC with %s is stored in its true colour', async (_, file, colour) => {
  const { data, error } = await setAvatar(await api.member(), file);
  expect(error).toBeUndefined();
  const { channels } = await sharp((await follow(data.avatar)).bytes).stats();
  const shown = colour.map((level, at) => {
    const { mean } = channels[at]!;
    return Math.abs(mean - level) <= 4 ? level : mean;
  });
  expect(shown).toEqual(colour);
});
