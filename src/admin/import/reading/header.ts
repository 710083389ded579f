import { fold } from '../../../users/lookup-keys';
import { unreadable } from '../import-faults';

export type Cell = string | Date;

/** The headers of each field, as `squeezed` leaves them. A list that comes earlier wins over a later one. */
const HEADERS = {
  email: [
    'email emailaddress mail mailaddress 邮箱 邮箱地址 电子邮箱 电子邮件 电子邮件地址 邮件 邮件地址 电邮 郵箱 電郵 電子郵件',
    'uclemail uclemailaddress ucl邮箱 学校邮箱 contactemail personalemail 个人邮箱 联系邮箱 常用邮箱',
  ],
  name: [
    'firstname givenname givennames forename 名',
    'name fullname membername 姓名 名字 会员姓名',
    'chinesename 中文名 中文姓名',
  ],
  surname: ['surname lastname familyname 姓 姓氏'],
  tier: [
    'tier membershiptier membershiptype membershiplevel membertype 会员等级 会员类型 会员级别 会员类别 等级',
    'membership 会员',
  ],
  expiresAt: [
    'expiresat membershipexpiresat expires expiry expirydate expiration expirationdate membershipexpiry membershipexpires validuntil enddate ' +
      '到期日 到期日期 到期时间 有效期 有效期至 会员到期 会员到期日 会员到期时间 会员有效期 过期时间 截止日期',
  ],
};

export type ListField = keyof typeof HEADERS;

const MEANINGS = new Map(
  Object.entries(HEADERS).flatMap(([field, lists]) =>
    lists.flatMap((list, rank) =>
      list.split(' ').map((header) => [header, { field: field as ListField, rank }] as const),
    ),
  ),
);

export const HEADER_WITHIN = 50;

export interface Header {
  /** Of its row, from 0. */
  readonly index: number;
  readonly cells: readonly Cell[];
  readonly known: number;
}

function meaningOf(cell: Cell): { field: ListField; rank: number } | undefined {
  if (typeof cell !== 'string' || cell.length > 80 || cell.includes('@')) return undefined;
  const whole = fold(cell);
  const squeezed = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '');
  // "Email (required)" and "邮箱 Email" are known by their parts, but only if the parts agree.
  const parts = whole.replace(/\(.*\)/s, '').match(/\p{Script=Han}+|\P{Script=Han}+/gu) ?? [];
  const [first, ...others] = parts
    .map(squeezed)
    .filter(Boolean)
    .map((part) => MEANINGS.get(part));
  return (
    MEANINGS.get(squeezed(whole)) ??
    (others.every((other) => other?.field === first?.field) ? first : undefined)
  );
}

/** The row near the top that names an address column and the most others. Titles may stand above it. */
export function findHeader(rows: readonly (readonly Cell[])[]): Header | undefined {
  return rows
    .slice(0, HEADER_WITHIN)
    .map((cells, index) => ({
      index,
      cells,
      fields: cells.map((cell) => meaningOf(cell)?.field).filter(Boolean),
    }))
    .filter(({ fields }) => fields.includes('email'))
    .map(({ index, cells, fields }) => ({ index, cells, known: fields.length }))
    .sort((a, b) => b.known - a.known)[0];
}

/** The column of each field that the header has. */
export function columnsOf({ cells }: Header): Partial<Record<ListField, number>> {
  const named = cells.flatMap((cell, column) => {
    const meaning = meaningOf(cell);
    return meaning ? [{ ...meaning, column, header: String(cell) }] : [];
  });
  const columns: Partial<Record<ListField, number>> = {};
  for (const field of new Set(named.map((one) => one.field))) {
    const [best, rival] = named.filter((one) => one.field === field).sort((a, b) => a.rank - b.rank);
    if (best && best.rank === rival?.rank) {
      throw unreadable(
        {
          en: 'The columns "{one}" and "{other}" mean the same. Rename or remove one.',
          zh: '“{one}”和“{other}”两列含义相同，请重命名或删除其中一列。',
        },
        { one: best.header, other: rival.header },
      );
    }
    columns[field] = best?.column;
  }
  return columns;
}
