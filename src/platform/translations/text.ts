export type Language = 'en' | 'zh';

/** A sentence for people. Both languages stand side by side, so neither can be forgotten. */
export type Text = Readonly<Record<Language, string>>;

export type Params = Readonly<Record<string, string | number | boolean | readonly string[]>>;

export const DEFAULT_LOCALES: Readonly<Record<Language, string>> = { en: 'en', zh: 'zh-CN' };

/** A `{name}`, with the gap on each side where a Chinese character stands there. */
const PLACEHOLDER = /(?:(?<=\p{sc=Han})( ?)|)\{(\w+)\}(?:( ?)(?=\p{sc=Han})|)/gu;

/** Fills each `{name}` from `params`. */
export function translate(text: Text, language: Language, params: Params = {}): string {
  return text[language].replace(
    PLACEHOLDER,
    (whole, before: string | undefined, name: string, after: string | undefined) => {
      const given = params[name];
      if (given === undefined || given === null) return whole;
      const value = typeof given === 'object' ? given.join(', ') : String(given);
      return gap(before, value.at(0)) + value + gap(after, value.at(-1));
    },
  );
}

/** Chinese has a space beside Latin letters and none beside its own, and a name may be in either. */
function gap(written: string | undefined, neighbour = ''): string {
  if (written === undefined || /\p{sc=Han}/u.test(neighbour)) return '';
  return /[a-z\d]/i.test(neighbour) ? ' ' : written;
}

/** The language of a tag such as `zh-Hans-CN` or `en_GB`, if it is one that we speak. */
export function languageOf(locale: string): Language | undefined {
  return /^(en|zh)(?:[-_]|$)/i.exec(locale)?.[1]?.toLowerCase() as Language | undefined;
}
