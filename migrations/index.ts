import { Accounts1797850000000 } from './1797850000000-accounts';

/** In order. A released migration is never edited: add another. */
export const migrations = [Accounts1797850000000];
