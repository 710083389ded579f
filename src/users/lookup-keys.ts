import { hasHan, syllablesOf } from '../platform/text/pinyin';
import { tidyText } from '../platform/text/typed';
import type { User } from './user.entity';

/** Case and width are folded here, not in SQL, where the result would depend on the database's locale. */
export function fold(text: string): string {
  // Twice, since some marks compose only with the lower-case letter.
  return text.normalize('NFKC').toLowerCase().normalize('NFKC').replaceAll('ς', 'σ').trim();
}

type Named = Pick<User, 'username' | 'email' | 'name' | 'surname'>;

export type LookupKeys = Pick<User, 'usernameKey' | 'emailKey' | 'searchText' | 'nameSort' | 'surnameSort'>;

export function lookupKeys({ username, email, ...names }: Named): LookupKeys {
  // Names that were stored before they were tidied.
  const [name, surname] = [tidyText(names.name ?? ''), tidyText(names.surname ?? '')];
  // Without a surname, the name is a whole one.
  const [given, family] = [syllablesOf(fold(name ?? ''), !surname), syllablesOf(fold(surname ?? ''), true)];
  const inPinyin = hasHan(`${name}${surname}`) ? pinyinSpellings(given, family) : [];
  return {
    usernameKey: username && fold(username),
    emailKey: email && fold(email),
    searchText: fold([username, ...spellings(name, surname), ...inPinyin].filter(Boolean).join('\n')),
    nameSort: given.join(' ') || null,
    surnameSort: family.join(' ') || null,
  };
}

/** A full name is found in Western order, and in Chinese order with or without a space. */
function spellings(name: string | null, surname: string | null): (string | null)[] {
  return name && surname ? [`${name} ${surname}`, `${surname} ${name}`, surname + name] : [name, surname];
}

function pinyinSpellings(given: string[], family: string[]): string[] {
  const [name, surname] = family.length > 0 ? [given, family] : [given.slice(1), given.slice(0, 1)];
  const all = [...spellings(name.join(''), surname.join('')), [...surname, ...name].join(' ')].join('\n');
  // 吕 is lü, is typed lv, and is Lu or Lyu in a passport.
  return /[ln]v/.test(all)
    ? [all, ...['u', 'yu', 'ü'].map((vowel) => all.replace(/(?<=[ln])v/g, vowel))]
    : [all];
}

export function isSameLogin(one: string | null, other: string | null): boolean {
  return (one && fold(one)) === (other && fold(other));
}

export function addressesOf({ email, pendingEmail, uclEmail }: User): string[] {
  return [email, pendingEmail, uclEmail].flatMap((address) => (address ? fold(address) : []));
}
