export type Language = 'en' | 'zh';

/** A sentence for people. Both languages stand side by side, so neither can be forgotten. */
export type Text = Readonly<Record<Language, string>>;

export type Params = Readonly<Record<string, string | number | boolean | readonly string[]>>;

export const DEFAULT_LOCALES: Readonly<Record<Language, string>> = { en: 'en', zh: 'zh-CN' };

/** Fills each `{name}` from `params`. */
export function translate(text: Text, language: Language, params: Params = {}): string {
  return text[language].replace(/\{(\w+)\}/g, (placeholder, name: string) => {
    const value = params[name] ?? placeholder;
    return typeof value === 'object' ? value.join(', ') : String(value);
  });
}

/** The language of a tag such as `zh-Hans-CN` or `en_GB`, if it is one that we speak. */
export function languageOf(locale: string): Language | undefined {
  return /^(en|zh)(?:[-_]|$)/i.exec(locale)?.[1]?.toLowerCase() as Language | undefined;
}
