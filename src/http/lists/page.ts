import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { failIfAny } from '../../platform/errors/failure';
import { IntegerField, TextField } from '../input/fields';
import { camelCase } from '../input/read-query';
import { badParameter } from '../request/request-faults';

const DEFAULT_PAGE_SIZE = 30;
const LARGEST_PAGE_SIZE = 100;
const FURTHEST = 1_000_000_000;

export class SizedQuery {
  @IntegerField({
    name: 'per_page',
    min: 1,
    max: FURTHEST,
    optional: true,
    description: '30 by default; capped at 100.',
  })
  perPage?: number;

  get limit(): number {
    return Math.min(this.perPage ?? DEFAULT_PAGE_SIZE, LARGEST_PAGE_SIZE);
  }
}

/** What every paged list takes. A list extends it with its filters. */
export class PageQuery extends SizedQuery {
  @IntegerField({ min: 1, max: FURTHEST, optional: true })
  page?: number;

  @IntegerField({ min: 0, max: FURTHEST, optional: true, description: 'Rows to skip, in place of `page`.' })
  offset?: number;

  @TextField({ max: 200, optional: true, description: 'Fields, with `-` for descending: `-createdAt,name`.' })
  sort?: string;
}

export class Page<T> {
  constructor(
    readonly items: T[],
    readonly total: number,
    readonly offset: number,
    readonly limit: number,
  ) {}

  map<U>(view: (item: T) => U): Page<U> {
    return new Page(this.items.map(view), this.total, this.offset, this.limit);
  }
}

/** Orders `rows` as asked. `sortable` names the properties that this caller may sort by. */
export function sorted<T extends ObjectLiteral>(
  rows: SelectQueryBuilder<T>,
  query: PageQuery,
  sortable: readonly string[],
): SelectQueryBuilder<T> {
  const terms = (query.sort ?? '-createdAt').split(',').map((term) => term.trim());
  const order = terms.map((term) => ({
    field: camelCase(term.replace(/^[-+]/, '')),
    descending: term.startsWith('-'),
  }));
  failIfAny(
    order
      .filter(({ field }) => !sortable.includes(field))
      .map(({ field }) =>
        badParameter(
          'sort',
          { en: 'You cannot sort by "{field}". Use: {enum}.', zh: '不能按“{field}”排序。可用字段：{enum}。' },
          { rule: 'inclusion', params: { field, enum: sortable } },
        ),
      ),
  );
  if (!order.some(({ field }) => field === 'id'))
    order.push({ field: 'id', descending: order.at(-1)?.descending ?? true });
  for (const [index, { field, descending }] of order.entries()) {
    // TypeORM would let a field's second mention overrule its first.
    if (order.findIndex((term) => term.field === field) < index) continue;
    // Blanks go last either way. Saying so for a column that has none would keep its index from being used.
    // A column such as `nameSort` holds the order of the one that it is named after.
    for (const property of [`${field}Sort`, field]) {
      const column = rows.expressionMap.mainAlias?.metadata.findColumnWithPropertyName(property);
      if (column)
        rows.addOrderBy(
          `${rows.alias}.${property}`,
          descending ? 'DESC' : 'ASC',
          column.isNullable ? 'NULLS LAST' : undefined,
        );
    }
  }
  return rows;
}

export async function fetchPage<T extends ObjectLiteral>(
  rows: SelectQueryBuilder<T>,
  query: PageQuery,
  sortable: readonly string[],
  countAll = (): Promise<number> => count(rows),
): Promise<Page<T>> {
  const { limit, offset } = windowOf(query);
  const items = await sorted(rows.clone(), query, sortable).offset(offset).limit(limit).getMany();
  const isLast = items.length < limit && (items.length > 0 || offset === 0);
  return new Page(items, isLast ? offset + items.length : await countAll(), offset, limit);
}

/** The ids on a page, counted in the same pass: for a search, which must read every match either way. */
export async function fetchPageOfIds(
  rows: SelectQueryBuilder<ObjectLiteral>,
  query: PageQuery,
  sortable: readonly string[],
): Promise<Page<string>> {
  const { limit, offset } = windowOf(query);
  const found = await sorted(rows.clone(), query, sortable)
    .select(`${rows.alias}.id`, 'id')
    .addSelect('count(*) OVER ()::int', 'total')
    .offset(offset)
    .limit(limit)
    .getRawMany<{ id: string; total: number }>();
  const total = found[0]?.total ?? (offset > 0 ? await count(rows) : 0);
  return new Page(
    found.map(({ id }) => id),
    total,
    offset,
    limit,
  );
}

function windowOf({ limit, offset, page = 1 }: PageQuery): { limit: number; offset: number } {
  return { limit, offset: offset ?? (page - 1) * limit };
}

/** TypeORM's own count is of distinct ids, which costs a sort. */
async function count(rows: SelectQueryBuilder<ObjectLiteral>): Promise<number> {
  const row = await rows.select('count(*)::int', 'total').getRawOne<{ total: number }>();
  return row?.total ?? 0;
}
