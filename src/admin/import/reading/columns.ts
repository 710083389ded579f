import { DEFAULT_TIER } from '../../../memberships/tiers/tier.entity';
import type { Fault } from '../../../platform/errors/failure';
import { ID_PATTERN } from '../../../platform/ids';
import type { Text } from '../../../platform/translations/text';
import { fold } from '../../../users/lookup-keys';
import { unreadable } from '../import-faults';
import { addressIn, type Cell, cellText, isFilled, paidOrNot, tidyCell, yesOrNo } from './cells';
import { readExpiry } from './dates';
import type { Header } from './header';
import type { ColumnField, Meaning } from './header-words';

const JUDGED_BY = 200;

export interface ListColumn {
  /** From 0. */
  readonly index: number;
  readonly title: string;
  readonly meaning: Meaning;
  /** Its first cells that are not empty. */
  readonly cells: readonly Cell[];
}

export interface Mapping {
  readonly columns: readonly ListColumn[];
  readonly fields: Partial<Record<ColumnField, ListColumn>>;
  /** Why a column was chosen, where its header alone does not say. */
  readonly notes: Map<ListColumn, Text>;
  /** What staff must settle before the list can be read. */
  readonly questions: Fault[];
}

/** A header, a column's number, or null for none. */
export type ChosenColumns = Partial<Record<ColumnField, string | number | null>>;

/** The name of an existing tier, if the text holds one. */
export type TierFinder = (text: string) => string | undefined;

const NOTES = {
  contents: { en: 'Chosen by what it holds.', zh: '根据该列的内容选定。' },
  address: { en: 'Used in place of another column of addresses.', zh: '名单中有多列邮箱，已选用此列。' },
  paid: { en: 'Rows that say no get no membership.', zh: '填“否”的行不会获得会员资格。' },
};

const QUESTIONS = {
  same: {
    en: 'The columns "{one}" and "{other}" mean the same. Say which one is {field}.',
    zh: '“{one}”和“{other}”两列含义相同，请指定使用哪一列。',
  },
  whose: {
    en: 'Are the addresses under "{one}" the members\' own? If so, name it as {field}.',
    zh: '“{one}”列是否为会员本人的邮箱？如果是，请将其指定为邮箱列。',
  },
  noAddress: {
    en: 'No column holds addresses. Say which of these is {field}: {headers}.',
    zh: '找不到邮箱列，请从以下各列中指定：{headers}。',
  },
  unclear: {
    en: 'Does "{one}" decide who is a member, or until when? Name it as {field}, or set {field} to null.',
    zh: '“{one}”列是否决定会员资格或有效期？请指定它的用途，或选择不导入。',
  },
  unknown: {
    en: 'No single column is called "{one}". Give its number, or one of: {headers}.',
    zh: '没有唯一一列叫“{one}”。请填写列号，或以下表头之一：{headers}。',
  },
  twice: { en: '"{one}" is named for two fields.', zh: '“{one}”列被指定了两种用途。' },
};

const share = ({ cells }: ListColumn, test: (cell: Cell) => unknown): number =>
  cells.filter(test).length / Math.max(1, cells.length);
const holdsAddresses = (column: ListColumn): boolean => share(column, addressIn) >= 0.5;
const holdsDates = (column: ListColumn): boolean =>
  share(column, (cell) => readExpiry(cell, 'dmy') ?? readExpiry(cell, 'mdy')) >= 0.5;
const holdsAnswers = (column: ListColumn): boolean =>
  share(column, (cell) => yesOrNo(cell) !== undefined) >= 0.8 ||
  (share(column, (cell) => cell === '0' || cell === '1') === 1 && column.meaning.rank > 0);
// A survey's "End Date" is when each answer was sent.
const holdsTimestamps = (column: ListColumn): boolean =>
  /end ?date/i.test(column.title) &&
  !/member/i.test(column.title) &&
  share(column, (cell) => /\d:\d\d/.test(cellText(cell)) && !/[T ](?:0?0:00|23:59)/.test(cellText(cell))) >=
    0.8;
const looksAhead = (column: ListColumn): boolean =>
  share(column, (cell) => (readExpiry(cell, 'dmy') ?? readExpiry(cell, 'mdy') ?? 0) > new Date()) >= 0.5;
// A form's own ids are numbers.
const holdsIds = (column: ListColumn): boolean =>
  share(column, (cell) => ID_PATTERN.test(cellText(cell)) && /[a-z]/i.test(cellText(cell))) >= 0.5;

/** Settles which column is which, by its header and its contents. Where they leave doubt, it asks. */
export class ColumnReader {
  private readonly mapping: Mapping;
  private readonly settled = new Set<string>();

  constructor(
    header: Header,
    private readonly body: readonly (readonly Cell[])[],
    private readonly tierIn: TierFinder,
  ) {
    const columns = header.columns.map((column, index) => ({
      ...column,
      index,
      cells: firstCells(body, index),
    }));
    this.mapping = { columns, fields: {}, notes: new Map(), questions: [] };
  }

  /** `givesTier`: the import names a tier for every row. */
  read(chosen: ChosenColumns, givesTier: boolean): Mapping {
    for (const [field, name] of Object.entries(chosen)) this.obey(field as ColumnField, name);
    this.choose('id', this.sure('id').filter(holdsIds));
    this.chooseAddress();
    // A buyer's name must not get an attendee's surname.
    if (chosen.name && this.mapping.fields.name?.meaning.trust === 'foreign') this.settled.add('surname');
    for (const field of ['name', 'surname'] as const)
      this.choose(
        field,
        this.sure(field).filter((column) => !holdsAddresses(column)),
      );
    this.choose('member', [
      ...this.sure('tier').filter(holdsAnswers),
      // Its header says enough. A row with an answer in free text is rejected.
      ...this.sure('member').filter(
        (column) => holdsAnswers(column) || share(column, (cell) => yesOrNo(cell) !== undefined) > 0,
      ),
    ]);
    this.choose(
      'tier',
      this.sure('tier').filter((column) => !holdsAnswers(column) && !holdsDates(column)),
    );
    this.choose(
      'expiresAt',
      this.sure('expiresAt').filter((column) => !holdsAnswers(column) && !holdsTimestamps(column)),
    );
    this.chooseTierByContents();
    this.askAboutMemberships(givesTier);
    return this.mapping;
  }

  private get free(): ListColumn[] {
    return this.mapping.columns.filter((column) => !Object.values(this.mapping.fields).includes(column));
  }

  private get aboutMemberships(): ListColumn[] {
    return this.free.filter(
      (column) =>
        column.meaning.trust !== 'foreign' &&
        ['tier', 'member', 'expiresAt'].includes(column.meaning.field ?? '') &&
        !holdsTimestamps(column),
    );
  }

  private sure(field: ColumnField): ListColumn[] {
    return this.free.filter(({ meaning }) => meaning.field === field && meaning.trust === 'sure');
  }

  private obey(field: ColumnField, name: string | number | null): void {
    this.settled.add(field);
    if (name === null) return;
    const named = this.mapping.columns.filter(({ index, title }) =>
      typeof name === 'number' ? index + 1 === name : fold(title) === fold(name),
    );
    const [column] = named;
    if (!column || named.length > 1) return this.ask(QUESTIONS.unknown, field, String(name));
    if (!this.free.includes(column)) return this.ask(QUESTIONS.twice, field, column.title);
    this.mapping.fields[field] = column;
    // Whoever names a column of payments means it.
    if (field === 'member') Object.assign(column, { meaning: { ...column.meaning, nuance: undefined } });
  }

  private choose(field: ColumnField, candidates: ListColumn[], note?: Text): void {
    const filled = candidates.filter(({ cells }) => cells.length > 0);
    const [best, ...others] = (filled.length > 0 ? filled : candidates).sort(
      (a, b) => a.meaning.rank - b.meaning.rank,
    );
    if (!best || this.settled.has(field)) return;
    this.settled.add(field);
    const rival = others.find(
      ({ meaning, cells }) =>
        meaning.rank === best.meaning.rank && cells.join('\n') !== best.cells.join('\n'),
    );
    if (rival) return this.ask(QUESTIONS.same, field, best.title, rival.title);
    this.mapping.fields[field] = best;
    const why = note ?? (best.meaning.nuance === 'paid' ? NOTES.paid : undefined);
    if (why) this.mapping.notes.set(best, why);
  }

  private chooseAddress(): void {
    const holders = this.free.filter(holdsAddresses);
    // An export of ours has `uclEmail` too, which is never the account's address.
    if (this.mapping.fields.id)
      this.choose(
        'email',
        this.sure('email').filter(({ meaning }) => meaning.rank === 0),
      );
    this.choose(
      'email',
      this.sure('email').filter(holdsAddresses),
      holders.length > 1 ? NOTES.address : undefined,
    );
    const [only] = holders;
    if (holders.length === 1 && only?.meaning.trust !== 'foreign' && only?.meaning.field !== 'email')
      this.choose('email', holders, NOTES.contents);
    if (!only) this.choose('email', this.sure('email'));
    if (this.mapping.fields.email || this.mapping.fields.id || this.mapping.questions.length > 0) return;
    this.ask(only ? QUESTIONS.whose : QUESTIONS.noAddress, 'email', only?.title);
  }

  private chooseTierByContents(): void {
    const holdsTiers = (column: ListColumn): boolean =>
      share(column, (cell) => this.tierIn(cellText(cell))) >= 0.8;
    // Any ticket may be called "Standard".
    const isTelling = (column: ListColumn): boolean =>
      share(column, (cell) => fold(cellText(cell)) !== DEFAULT_TIER) > 0;
    this.choose(
      'tier',
      this.free.filter(
        (column) => column.meaning.trust !== 'foreign' && holdsTiers(column) && isTelling(column),
      ),
      NOTES.contents,
    );
  }

  /** Passing over such a column would grant what the list does not. */
  private askAboutMemberships(givesTier: boolean): void {
    const { tier, member, expiresAt } = this.mapping.fields;
    if (!givesTier && !tier && !member && !expiresAt) return;
    for (const column of this.aboutMemberships) {
      const isAboutEnd =
        column.meaning.field === 'expiresAt' ||
        (column.meaning.field === 'tier' && (column.meaning.trust === 'sure' || looksAhead(column)));
      const field = holdsAnswers(column) ? 'member' : isAboutEnd && holdsDates(column) ? 'expiresAt' : null;
      if (field && !this.settled.has(field)) this.ask(QUESTIONS.unclear, field, column.title);
    }
    const gate =
      !this.settled.has('member') &&
      this.mapping.questions.length === 0 &&
      this.free.find((column) => this.saysSomeHaveNotPaid(column));
    if (gate) this.ask(QUESTIONS.unclear, 'member', gate.title);
  }

  /** A shop's "Status" or a treasurer's "Fee received". One refund may lie far down, so every row is read. */
  private saysSomeHaveNotPaid({ index, title, meaning }: ListColumn): boolean {
    const isAboutPayment =
      meaning.field === 'member' ||
      /\b(?:status|state|fees? (?:received|paid))\b|状态|狀態|[会會][费費]/i.test(title);
    return (
      isAboutPayment &&
      this.body.some((row) => isFilled(row[index]) && paidOrNot(tidyCell(row[index])) === false)
    );
  }

  private ask(message: Text, field: ColumnField, one = '', other = ''): void {
    const headers = this.mapping.columns.map(({ title }) => title).filter(Boolean);
    this.mapping.questions.push(...unreadable(message, { field, one, other, headers }, 'columns').faults);
  }
}

function firstCells(body: readonly (readonly Cell[])[], index: number): Cell[] {
  const cells: Cell[] = [];
  for (const row of body)
    if (row[index] && isFilled(row[index]) && cells.push(tidyCell(row[index])) === JUDGED_BY) break;
  return cells;
}
