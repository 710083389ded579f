import { createRequire } from 'node:module';
import { LRUCache } from 'lru-cache';
import type { pinyin } from 'pinyin-pro';

const HAN = /\p{Script=Han}/u;

// Loaded at the first Chinese name, since its dictionary is large. Names reuse few characters, so each is looked up once.
let library: { pinyin: typeof pinyin } | undefined;
const readings = new LRUCache<string, string[]>({ max: 20_000 });

function read(characters: string, isSurname: boolean): string[] {
  const key = `${isSurname} ${characters}`;
  library ??= createRequire(__filename)('pinyin-pro') as { pinyin: typeof pinyin };
  if (!readings.has(key))
    readings.set(
      key,
      library.pinyin(characters, {
        type: 'array',
        toneType: 'none',
        v: true,
        surname: isSurname ? 'head' : 'off',
      }),
    );
  return readings.get(key)!;
}

export function hasHan(text: string): boolean {
  return HAN.test(text);
}

/** A syllable for each Chinese character, and other words as they are. As a surname, 曾 is zeng and not ceng. */
export function syllablesOf(text: string, startsWithSurname: boolean): string[] {
  if (startsWithSurname && /^\p{Script=Han}{2}$/u.test(text)) return read(text, true);
  const parts = text.match(/\p{Script=Han}|[^\s\p{Script=Han}]+/gu) ?? [];
  return parts.flatMap((part, index) => (hasHan(part) ? read(part, startsWithSurname && index === 0) : part));
}
