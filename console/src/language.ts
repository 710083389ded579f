import { Store } from './store';

export type Language = 'en' | 'zh';

/** A sentence for people. Both languages stand side by side, so neither can be forgotten. */
export type Words = Readonly<Record<Language, string>>;

const KEY = 'uclcssa.language';

export const language = new Store<Language>(
  /^zh/i.test(localStorage.getItem(KEY) ?? navigator.language) ? 'zh' : 'en',
);
language.subscribe(() => localStorage.setItem(KEY, language.get()));

/** Not a hook: the whole app renders again when the language changes. */
export function t(words: Words): string {
  return words[language.get()];
}

export function locale(): string {
  return t({ en: 'en-GB', zh: 'zh-CN' });
}

/** A value that the server added later shows as it is. */
export function labelOf(labels: Readonly<Record<string, Words>>, value: string): string {
  return Object.hasOwn(labels, value) ? t(labels[value]!) : value;
}
