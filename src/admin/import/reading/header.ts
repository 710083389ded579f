import { tidyText } from '../../../platform/text/typed';
import { addressIn, type Cell, cellText, isFilled } from './cells';
import { type Meaning, meaningOf } from './header-words';

export const HEADER_WITHIN = 50;

/** What survey tools write under a question. */
const BOILERPLATE = /^(?:open-ended )?response$|^\{"importid"/i;

export interface Header {
  /** Of its first row and its last, from 0. */
  readonly first: number;
  readonly last: number;
  readonly columns: readonly { readonly title: string; readonly meaning: Meaning }[];
  /** How much of it makes sense, by which separators and sheets are compared. */
  readonly score: number;
}

type Row = readonly Cell[];

const titleOf = (cell: Cell | undefined): string => tidyText(cellText(cell));
const isSure = (cell: Cell): boolean => meaningOf(titleOf(cell)).trust === 'sure';
const hasAddress = (row: Row = []): boolean => row.some((cell) => addressIn(cell));

/** The row above the first address that names most fields, with a row over or under it that belongs to it. */
export function findHeader(rows: readonly Row[]): Header | undefined {
  const top = rows.slice(0, HEADER_WITHIN + 1).map((row) => row.slice(0, 500));
  const scored = top.slice(0, HEADER_WITHIN).map((row, index) => {
    const fields = hasAddress(row)
      ? []
      : [...new Set(row.map(titleOf))]
          .map(meaningOf)
          .filter(({ trust }) => trust === 'sure')
          .map(({ field }) => field);
    const standsOverAddresses =
      !hasAddress(row) &&
      !top.slice(0, index).some(hasAddress) &&
      Boolean(
        top[index + 1]?.some(
          (cell, at) =>
            addressIn(cell) && isFilled(row[at]) && (row.length > 1 || top[index + 1]!.length === 1),
        ),
      );
    const isHeader = fields.includes('email') || fields.includes('id') || standsOverAddresses;
    return { index, score: isHeader ? 2 * fields.length + Number(standsOverAddresses) : 0 };
  });
  const [best] = scored.sort((a, b) => b.score - a.score);
  if (!best?.score) return undefined;

  let [first, last] = [best.index, best.index];
  while (isSecondRow(top[last + 1])) last++;
  if (first === last && isGroupRow(top[first - 1])) first--;
  return { first, last, columns: joinRows(top.slice(first, last + 1)), score: best.score };
}

function isSecondRow(row: Row = []): boolean {
  const filled = row.filter(isFilled);
  return (
    !hasAddress(row) &&
    (filled.some((cell) => BOILERPLATE.test(titleOf(cell))) ||
      filled.filter(isSure).length > Math.max(1, filled.length / 2))
  );
}

/** Labels that span columns, such as "Student" and "Emergency contact". A title has one, from the first column. */
function isGroupRow(row: Row = []): boolean {
  const labels = row.map(titleOf);
  return (
    !hasAddress(row) &&
    labels.some((label) => label && label !== labels[0]) &&
    labels.some((label) => ['sure', 'foreign'].includes(meaningOf(label).trust))
  );
}

function joinRows(rows: readonly Row[]): Header['columns'] {
  let group = '';
  return Array.from({ length: Math.max(...rows.map((row) => row.length)) }, (_, at) => {
    const [upper = '', ...lower] = rows
      .map((row) => titleOf(row[at]))
      .map((title) => (BOILERPLATE.test(title) ? '' : title));
    group = upper || (lower.some(Boolean) ? group : '');
    const titles = [...new Set([group, ...lower])].filter(Boolean);
    const meanings = titles.map(meaningOf).reverse();
    const joined = meaningOf(titles.join(' '));
    const own =
      [...meanings.slice(0, 1), joined, ...meanings].find(({ trust }) => trust === 'sure') ??
      meanings.find(({ field }) => field) ??
      meaningOf('');
    // Under "Visa", a name is still the member's, but an expiry is not the membership's.
    const isPersonal = ['email', 'name', 'surname'].includes(own.field ?? '');
    const isForeign = [...meanings, ...(isPersonal ? [] : [joined])].some(({ trust }) => trust === 'foreign');
    return { title: titles.join(' / '), meaning: isForeign ? { ...own, trust: 'foreign' } : own };
  });
}
