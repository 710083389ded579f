import { hasHan } from '../../platform/text/pinyin';
import { User } from '../../users/user.entity';
import type { Listed } from './reading/read-row';

type Names = Pick<User, 'name' | 'surname'>;

/** An account's names once a row has been applied. A whole name must not gain a second surname. */
export function namesAfter(before: Names, listed: Listed): Names {
  // A cell is trimmed, so one that differs only by that is no change.
  const over = (own: string | null, cell: string | null): string | null =>
    cell === null || cell === own?.trim() ? own : cell;
  const surname = over(before.surname, listed.surname);
  const { name, nameIs } = listed;
  if (!name || !surname || nameIs === 'given' || name === before.name?.trim())
    return { name: over(before.name, name), surname };
  const given = withoutSurname(name, surname.trim());
  if (given) return { name: over(before.name, given), surname };
  // Beside its own column of surnames, a name is the given one unless it is in the other script.
  const isWhole = listed.surname
    ? nameIs === 'whole' && hasHan(name) !== hasHan(surname)
    : nameIs === 'whole' || looksWhole(name, surname);
  return { name, surname: isWhole ? null : surname };
}

/** Null if the name does not hold the surname. */
function withoutSurname(name: string, surname: string): string | null {
  const escaped = surname.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  const pattern = new RegExp(
    hasHan(surname) ? `^${escaped}\\s*| ${escaped}$` : ` ${escaped}$|^${escaped},? `,
    'i',
  );
  return (pattern.test(name) && name.replace(pattern, '').trim()) || null;
}

function looksWhole(name: string, surname: string): boolean {
  return hasHan(name) ? [...name].length > (hasHan(surname) ? 2 : 1) : name.includes(' ');
}
