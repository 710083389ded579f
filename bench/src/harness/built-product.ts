import { createRequire } from 'node:module';
import type { KeyObject } from 'node:crypto';

// The product is used as built, so the few parts that are borrowed from it are declared here.
const require = createRequire(new URL('../../../dist/src/', import.meta.url));

export const PRODUCT_MAIN = require.resolve('./main.js');

export const { createLog } = require('./platform/logging/log.js') as {
  createLog: (level: string) => object;
};

export const { Keyring } = require('./platform/secrets/keyring.js') as {
  Keyring: new (secret: string) => { key(purpose: string): KeyObject };
};

export const { EmbeddedPostgres } = require('./platform/database/embedded/embedded-postgres.js') as {
  EmbeddedPostgres: new (
    dataDir: string,
    log: object,
  ) => { url: string; start(): Promise<void>; close(): Promise<void> };
};

export const { hashNewPassword } = require('./auth/passwords/password-hash.js') as {
  hashNewPassword: (password: string, owner: object) => Promise<string>;
};

export const { lookupKeys } = require('./users/lookup-keys.js') as {
  lookupKeys: (
    user: Record<'username' | 'email' | 'name' | 'surname', string>,
  ) => Record<'searchText' | 'nameSort' | 'surnameSort', string>;
};
