import { ForwardMigration } from './forward-migration';

export class Passkeys1798130000000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE sessions ADD multi_factor boolean NOT NULL DEFAULT false;

    CREATE TABLE passkeys (
      id text PRIMARY KEY,
      user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
      name text NOT NULL,
      credential_id text NOT NULL UNIQUE,
      public_key bytea NOT NULL,
      counter bigint NOT NULL,
      last_used_at timestamptz(3),
      created_at timestamptz(3) NOT NULL
    );
    CREATE INDEX passkeys_user_id_idx ON passkeys (user_id);
  `;
}
