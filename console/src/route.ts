import { Store, useStore } from './store';

const hash = new Store(location.hash);
addEventListener('hashchange', () => hash.set(location.hash));

const lastSeen = new Map<string, string>();
function remember(): void {
  const { view, id } = parse(hash.get());
  if (view && !id) lastSeen.set(view, hash.get());
}
remember();
hash.subscribe(remember);

/** The way back from a record to its list, with the filters that it had. */
export function listAddress(view: string): string {
  return lastSeen.get(view) ?? `#/${view}`;
}

export interface Route {
  readonly view: string;
  readonly id: string | undefined;
  /** Filters live in the address, so that a list survives a reload and can be shared. */
  readonly filters: Readonly<Record<string, string>>;
}

function parse(text: string): Route {
  const [path = '', ...query] = text.replace(/^#\/?/, '').split('?');
  const [view = '', id] = path.split('/');
  return { view, id: id || undefined, filters: Object.fromEntries(new URLSearchParams(query.join('?'))) };
}

export function useRoute(): Route {
  return parse(useStore(hash));
}

export function replaceRoute(to: string): void {
  history.replaceState(null, '', location.pathname + to);
  hash.set(location.hash);
}

export function setFilters(changes: Record<string, string>): void {
  const filters = { ...parse(location.hash).filters, ...changes };
  const query = new URLSearchParams(Object.entries(filters).filter(([, value]) => value)).toString();
  replaceRoute(`${location.hash.split('?')[0] || '#/'}${query && `?${query}`}`);
}
