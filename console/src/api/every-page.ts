import { bodyOf } from './client';
import type { List } from './types';

export interface Position {
  readonly page: number;
  readonly per_page?: number;
}

export async function everyPage<T>(load: (position: Position) => Promise<{ data?: List<T> }>): Promise<T[]> {
  const rows: T[] = [];
  for (let page = 1; ; page++) {
    const { data, meta } = await bodyOf(load({ page, per_page: 100 }));
    rows.push(...data);
    if (!meta.pagination.hasMore) return rows;
  }
}
