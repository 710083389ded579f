import { Store } from './store';

export type Language = 'en' | 'zh';

/** A sentence for people. Both languages stand side by side, so neither can be forgotten. */
export type Words = Readonly<Record<Language, string>>;

/** The server's own pages read and write it too. */
const COOKIE = 'uclcssa_locale';
const YEAR = 365 * 86_400;

function chosen(): string | undefined {
  return new RegExp(`(?:^|; )${COOKIE}=(en|zh)`).exec(document.cookie)?.[1];
}

function isChinese(tag: string | null): boolean {
  return /^zh/i.test(tag ?? '');
}

export const language = new Store<Language>(isChinese(chosen() ?? navigator.language) ? 'zh' : 'en');

export function chooseLanguage(choice: Language): void {
  document.cookie = `${COOKIE}=${choice}; path=/; max-age=${YEAR}; samesite=lax`;
  language.set(choice);
}

/** An account is English by default, so only a Chinese one says more than the browser does. */
export function followAccount(accountLocale: string | null): void {
  if (!chosen() && isChinese(accountLocale) && language.get() !== 'zh') language.set('zh');
}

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
