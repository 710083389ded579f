import { Store } from '../store';

export interface Session {
  readonly token: string;
  /** The admin's own, while `token` impersonates a member. */
  readonly ownToken?: string;
}

const KEY = 'uclcssa.session';

/** Kept for this tab only, since committees share computers. */
export const session = new Store(JSON.parse(sessionStorage.getItem(KEY) ?? 'null') as Session | null);
session.subscribe(() => sessionStorage.setItem(KEY, JSON.stringify(session.get())));
