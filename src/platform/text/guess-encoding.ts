import { isAscii, isUtf8 } from 'node:buffer';
import { decode, encode } from 'iconv-lite';
import { evidentEncoding } from './encodings';

/** Of headers, and the commonest surnames, in both scripts. */
const FIRST_CHARACTERS =
  '姓名電电郵邮會会到有年中王李張张劉刘陳陈楊杨黃黄趙赵吳吴周徐孫孙馬马朱胡郭何林高羅罗鄭郑梁謝谢宋唐許许韓韩鄧邓馮冯曹彭曾蕭肖田董潘袁蔡蔣蒋余杜葉叶程魏蘇苏呂吕丁任盧卢姚沈鍾钟姜崔譚谭陸陆范汪廖石金韋韦賈贾夏方鄒邹熊白孟秦邱侯江尹薛段雷龍龙黎史陶賀贺毛郝顧顾龔龚邵萬万錢钱戴嚴严莫孔洪賴赖莊庄游詹施簡简柯';
const SAMPLE_BYTES = 256 * 1024;
const WESTERN_LETTERS = /^[À-ÖØ-öø-ÿ]{1,2}$/;
const WESTERN_SIGNS = /^[‘’“”–—…£€°·´\u00a0]{1,2}$/;
const ONE_ALPHABET = /^(?:[\u00a0-\u017f]+|\p{sc=Greek}+|\p{sc=Cyrillic}+|\p{sc=Hebrew}+|\p{sc=Arabic}+)$/u;

/**
 * The encoding of a text file, or undefined if it cannot be told. Windows-1252 text is often valid GB18030 too,
 * and the reverse always, so each is judged by whether what it decodes to looks like writing.
 */
export function guessEncoding(bytes: Buffer): string | undefined {
  const evident = evidentEncoding(bytes);
  if (evident) return evident;
  if (isAscii(bytes)) return 'utf-8';
  // From the first line that is not plain ASCII, which may be far down.
  const start =
    bytes.lastIndexOf(
      '\n',
      bytes.findIndex((byte) => byte > 0x7f),
    ) + 1;
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  if (isUtf8(bytes)) return isUtf8ByChance(sample) ? undefined : 'utf-8';
  if (isDamagedUtf8(sample)) return undefined;
  if (isBig5(sample)) return 'big5';
  const [isChinese, isWestern] = [chineseShare(sample) >= 0.6, westernShare(sample) >= 0.9];
  return isChinese === isWestern ? undefined : isChinese ? 'gb18030' : 'windows-1252';
}

/** A few Chinese names in GB18030 can be valid UTF-8 too, but then they read as a jumble of alphabets. */
function isUtf8ByChance(sample: Buffer): boolean {
  if (sample.some((byte) => byte >= 0xe0)) return false;
  const runs = sample.toString().match(/[^\0-\x7f]+/g) ?? [];
  return runs.some((run) => !ONE_ALPHABET.test(run)) && chineseShare(sample) === 1;
}

/** Most Big5 is valid GB18030 too, and reads there as everyday characters. Only how its words begin tells. */
function isBig5(sample: Buffer): boolean {
  const [inBig5, inGb] = ['big5', 'gb18030'].map(
    (encoding) =>
      (decode(sample, encoding).match(/[^\0-\x7f]{2,}/gu) ?? []).filter((word) =>
        FIRST_CHARACTERS.includes(word[0]!),
      ).length,
  ) as [number, number];
  return (
    inBig5 >= 2 &&
    inBig5 > 2 * inGb &&
    !decode(sample.subarray(0, sample.lastIndexOf('\n') + 1 || undefined), 'big5').includes('\ufffd')
  );
}

/** Other encodings form a UTF-8 sequence now and then by chance, but not most of the time. */
function isDamagedUtf8(sample: Buffer): boolean {
  const characters = sample.toString().match(/[^\0-\x7f]/gu) ?? [];
  return characters.length > 4 && share(characters, (character) => character !== '\ufffd') > 0.7;
}

/** Of the characters beyond ASCII, how many are everyday Chinese ones that do not sit inside a Latin word. */
function chineseShare(sample: Buffer): number {
  const found = [
    ...decode(sample, 'gb18030').matchAll(
      /(?<=(?<before>[a-z])?)(?<character>[^\0-\x7f])(?=(?<after>[a-z])?)/giu,
    ),
  ];
  return share(found, ({ groups: { before, character = '', after } = {} }) => {
    const [lead = 0, trail = 0] = encode(character, 'gb18030');
    const isEveryday = trail >= 0xa1 && (lead === 0xa1 || lead === 0xa3 || (lead >= 0xb0 && lead <= 0xf7));
    return isEveryday && !before && !after;
  });
}

/** Of the runs beyond ASCII, how many are an accent in a word, or a usual sign. */
function westernShare(sample: Buffer): number {
  const found = [
    ...decode(sample, 'windows-1252').matchAll(
      /(?<=(?<before>[a-z])?)(?<run>[^\0-\x7f]+)(?=(?<after>[a-z])?)/gi,
    ),
  ];
  return share(found, ({ groups: { before, run = '', after } = {} }) =>
    WESTERN_LETTERS.test(run)
      ? Boolean(before ?? after) || run.length === 1
      : // An opening quote after a letter is an accent from an old Mac, such as the ë of Zoë.
        WESTERN_SIGNS.test(run) && !(before && /^[‘“]/.test(run)),
  );
}

function share<T>(items: T[], test: (item: T) => boolean): number {
  return items.filter(test).length / Math.max(1, items.length);
}
