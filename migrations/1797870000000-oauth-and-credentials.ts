import { ForwardMigration } from './forward-migration';

export class OauthAndCredentials1797870000000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE users
      ADD COLUMN has_second_factor boolean NOT NULL DEFAULT false,
      ADD COLUMN password_changed_at timestamptz(3);

    CREATE TABLE second_factors (
      user_id text PRIMARY KEY REFERENCES users ON DELETE CASCADE,
      secret bytea NOT NULL,
      last_step integer NOT NULL,
      recovery_digests text[] NOT NULL
    );

    CREATE TABLE api_keys (
      id text PRIMARY KEY,
      user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
      name text NOT NULL,
      digest text NOT NULL UNIQUE,
      prefix text NOT NULL,
      scopes text[] NOT NULL,
      expires_at timestamptz(3),
      last_used_at timestamptz(3),
      created_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON api_keys (user_id);

    CREATE TABLE tickets (
      digest text PRIMARY KEY,
      user_id text REFERENCES users ON DELETE CASCADE,
      content bytea NOT NULL,
      expires_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON tickets (user_id);

    CREATE TABLE oauth_clients (
      id text PRIMARY KEY,
      name text NOT NULL,
      secret_digest text,
      redirect_uris text[] NOT NULL,
      post_logout_redirect_uris text[] NOT NULL,
      grant_types text[] NOT NULL,
      scopes text[] NOT NULL,
      built_in boolean NOT NULL,
      created_at timestamptz(3) NOT NULL,
      updated_at timestamptz(3) NOT NULL
    );

    CREATE TABLE oauth_grants (
      id text PRIMARY KEY,
      user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
      client_id text NOT NULL REFERENCES oauth_clients ON DELETE CASCADE,
      scopes text[] NOT NULL,
      created_at timestamptz(3) NOT NULL,
      updated_at timestamptz(3) NOT NULL,
      UNIQUE (user_id, client_id)
    );

    CREATE TABLE oauth_records (
      digest text PRIMARY KEY,
      model text NOT NULL,
      alias text UNIQUE,
      user_id text REFERENCES users ON DELETE CASCADE,
      client_id text REFERENCES oauth_clients ON DELETE CASCADE,
      grant_digest text REFERENCES oauth_records ON DELETE CASCADE,
      scope text,
      payload bytea NOT NULL,
      consumed_at timestamptz(3),
      expires_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON oauth_records (user_id);
    CREATE INDEX ON oauth_records (grant_digest);
    CREATE INDEX ON oauth_records (expires_at);

    CREATE TABLE signing_keys (
      id text PRIMARY KEY,
      jwk bytea NOT NULL,
      created_at timestamptz(3) NOT NULL,
      retired_at timestamptz(3)
    );
  `;
}
