import type { User } from './user.entity';

/** Case and width are folded here, not in SQL, where the result would depend on the database's locale. */
export function fold(text: string): string {
  // Twice, since some marks compose only with the lower-case letter.
  return text.normalize('NFKC').toLowerCase().normalize('NFKC').replaceAll('ς', 'σ').trim();
}

type Named = Pick<User, 'username' | 'email' | 'name' | 'surname'>;

export function lookupKeys({
  username,
  email,
  name,
  surname,
}: Named): Pick<User, 'usernameKey' | 'emailKey' | 'searchText'> {
  // A full name is found in Western order, and in Chinese order with or without a space.
  const names =
    name && surname ? [`${name} ${surname}`, `${surname} ${name}`, surname + name] : [name, surname];
  return {
    usernameKey: username && fold(username),
    emailKey: email && fold(email),
    searchText: fold([username, ...names].filter(Boolean).join('\n')),
  };
}

export function isSameLogin(one: string | null, other: string | null): boolean {
  return (one && fold(one)) === (other && fold(other));
}
