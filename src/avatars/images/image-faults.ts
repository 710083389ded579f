import { tooLarge } from '../../http/request/request-faults';
import { invalid, unavailable } from '../../platform/errors/faults';

export const MOST_PIXELS = 100_000_000;

export const notAnImage = invalid(
  'format',
  {
    en: 'This is not a whole image of an accepted type: {types}.',
    zh: '文件不完整或不是支持的图片格式：{types}。',
  },
  { resource: 'Avatar', number: 2002, params: { types: ['JPEG', 'PNG', 'WebP', 'GIF', 'AVIF', 'HEIC'] } },
);

export const tooManyPixels = tooLarge(
  MOST_PIXELS,
  { en: 'The image is over the limit of 100 megapixels.', zh: '图片超过 1 亿像素的上限。' },
  { resource: 'Avatar', number: 2001 },
);

export const tooManyImages = unavailable({
  en: 'Too many images are waiting. Try again shortly.',
  zh: '等待处理的图片过多，请稍后再试。',
});
