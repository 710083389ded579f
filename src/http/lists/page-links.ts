import { parameterField } from '../input/read-query';
import type { Feed } from './feed';
import type { Page } from './page';

export type Links = Partial<Record<'first' | 'prev' | 'next' | 'last', string>>;

/** Links that keep the request's filters, and its way of counting: by page or by offset. */
export function pageLinks(url: string, { total, offset, limit }: Page<unknown>): Links {
  const byOffset = [...new URL(url).searchParams.keys()].some((name) => parameterField(name) === 'offset');
  const at = (start: number): string =>
    relink(
      url,
      ['page', 'offset'],
      start === 0 ? {} : byOffset ? { offset: start } : { page: start / limit + 1 },
    );
  return {
    first: at(0),
    ...(offset > 0 && { prev: at(Math.max(0, offset - limit)) }),
    ...(offset + limit < total && { next: at(offset + limit) }),
    last: at(Math.max(0, Math.ceil(total / limit) - 1) * limit),
  };
}

export function feedLinks(url: string, { position: { before, after, hasMore } }: Feed<unknown>): Links {
  const goingUp = new URL(url).searchParams.has('before');
  return {
    ...(before && { prev: relink(url, ['before', 'after'], { before }) }),
    ...(after && (hasMore || goingUp) && { next: relink(url, ['before', 'after'], { after }) }),
  };
}

export function linkHeader(links: Links): string {
  return Object.entries(links)
    .map(([relation, url]) => `<${url}>; rel="${relation}"`)
    .join(', ');
}

function relink(url: string, without: string[], added: Record<string, string | number>): string {
  const link = new URL(url);
  const kept = [...link.searchParams].filter(([name]) => !without.includes(parameterField(name)));
  link.search = new URLSearchParams([
    ...kept,
    ...Object.entries(added).map(([name, value]): [string, string] => [name, String(value)]),
  ]).toString();
  return link.href;
}
