import type { Store } from './platform';
import { uuid } from './uuid';

export interface SavedSession {
  readonly token: string;
  readonly userId: string;
  /** By the device's clock, which may disagree with the server's. */
  readonly savedAt: number;
}

interface Saved {
  readonly applicationId: string;
  readonly session: SavedSession | null;
  /** Whether `wx.login` leads to the account that the member wants. After a password or a sign-out it may not. */
  readonly isSilent: boolean;
}

/** What outlasts a restart of the app. Its shape is stored on members' phones: add to it, but rename nothing. */
export class Memory {
  saved: Saved = { applicationId: uuid(), session: null, isSilent: true };

  constructor(
    private readonly store: Store,
    private readonly key: string,
  ) {
    try {
      this.save(JSON.parse(store.getItem(key) || '{}') as Partial<Saved>);
    } catch {
      this.save({});
    }
  }

  save(changes: Partial<Saved>): void {
    this.saved = { ...this.saved, ...changes };
    try {
      this.store.setItem(this.key, JSON.stringify(this.saved));
    } catch {
      // A full store costs only a sign-in at the next start.
    }
  }
}
