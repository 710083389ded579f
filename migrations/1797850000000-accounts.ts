import { ForwardMigration } from './forward-migration';

export class Accounts1797850000000 extends ForwardMigration {
  protected readonly sql = `
    CREATE TABLE installation (
      id smallint PRIMARY KEY,
      secret_check text NOT NULL
    );

    CREATE TABLE users (
      id text PRIMARY KEY,
      username text,
      username_key text UNIQUE,
      email text,
      email_key text UNIQUE,
      email_verified boolean NOT NULL,
      pending_email text,
      password_hash text,
      name text,
      surname text,
      search_text text NOT NULL,
      avatar_id text,
      facebook_id text,
      locale text NOT NULL,
      role text NOT NULL,
      status text NOT NULL,
      ucl_email text UNIQUE,
      ucl_verified_at timestamptz(3),
      ucl_expires_at timestamptz(3),
      membership_tier text,
      membership_expires_at timestamptz(3),
      profile json NOT NULL DEFAULT '{}',
      created_at timestamptz(3) NOT NULL,
      updated_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON users (created_at, id);
    CREATE INDEX ON users (role) WHERE role <> 'member';

    CREATE TABLE sessions (
      id text PRIMARY KEY,
      user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
      impersonator_id text REFERENCES users ON DELETE CASCADE,
      method text NOT NULL,
      address text NOT NULL,
      user_agent text,
      platform text,
      app_version text,
      created_at timestamptz(3) NOT NULL,
      expires_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON sessions (user_id);
    CREATE INDEX ON sessions (impersonator_id) WHERE impersonator_id IS NOT NULL;

    CREATE TABLE identities (
      id text PRIMARY KEY,
      user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
      provider text NOT NULL,
      app_id text NOT NULL,
      subject text NOT NULL,
      union_id text,
      created_at timestamptz(3) NOT NULL,
      UNIQUE (provider, app_id, subject)
    );
    CREATE INDEX ON identities (user_id);

    CREATE TABLE identity_unions (
      union_id text PRIMARY KEY,
      user_id text NOT NULL REFERENCES users ON DELETE CASCADE
    );
    CREATE INDEX ON identity_unions (user_id);

    CREATE TABLE sign_in_failures (
      id bigserial PRIMARY KEY,
      client text NOT NULL,
      account text,
      network text NOT NULL,
      failed_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON sign_in_failures (client);
    CREATE INDEX ON sign_in_failures (account);
    CREATE INDEX ON sign_in_failures (network);

    CREATE TABLE lockouts (
      key text PRIMARY KEY,
      expires_at timestamptz(3) NOT NULL
    );

    CREATE TABLE known_clients (
      user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
      client text NOT NULL,
      signed_in_at timestamptz(3) NOT NULL,
      PRIMARY KEY (user_id, client)
    );

    CREATE TABLE idempotency_keys (
      digest text PRIMARY KEY,
      fingerprint text NOT NULL,
      reply bytea,
      expires_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON idempotency_keys (expires_at);
  `;
}
