import { ForwardMigration } from './forward-migration';

export class GroupsAndWebhooks1798110000000 extends ForwardMigration {
  // Clients that exist were registered on the promise of PKCE, and keep it.
  protected readonly sql = `
    ALTER TABLE oauth_clients
      ADD require_pkce boolean NOT NULL DEFAULT true,
      ADD require_email boolean NOT NULL DEFAULT false,
      ADD allowed_groups text[] NOT NULL DEFAULT '{}',
      ADD backchannel_logout_uri text;
    ALTER TABLE oauth_clients ALTER require_pkce DROP DEFAULT;
    CREATE INDEX oauth_grants_client_id_idx ON oauth_grants (client_id);

    CREATE TABLE groups (
      id text PRIMARY KEY,
      name text NOT NULL,
      name_key text NOT NULL UNIQUE,
      created_at timestamptz(3) NOT NULL,
      updated_at timestamptz(3) NOT NULL
    );

    CREATE TABLE group_members (
      group_id text REFERENCES groups ON DELETE CASCADE,
      user_id text REFERENCES users ON DELETE CASCADE,
      expires_at timestamptz(3),
      created_at timestamptz(3) NOT NULL,
      PRIMARY KEY (group_id, user_id)
    );
    CREATE INDEX group_members_user_id_idx ON group_members (user_id);

    CREATE TABLE logout_calls (
      id text PRIMARY KEY,
      attempts integer NOT NULL DEFAULT 0,
      next_attempt_at timestamptz(3),
      delivered_at timestamptz(3),
      last_status smallint,
      last_error text,
      created_at timestamptz(3) NOT NULL,
      client_id text NOT NULL REFERENCES oauth_clients ON DELETE CASCADE,
      subject text NOT NULL
    );
    CREATE INDEX logout_calls_client_id_next_attempt_at_idx ON logout_calls (client_id, next_attempt_at);

    CREATE TABLE webhooks (
      id text PRIMARY KEY,
      url text NOT NULL,
      events text[] NOT NULL,
      client_id text REFERENCES oauth_clients ON DELETE CASCADE,
      enabled boolean NOT NULL,
      secret bytea,
      previous_secret bytea,
      rotated_at timestamptz(3),
      created_at timestamptz(3) NOT NULL,
      updated_at timestamptz(3) NOT NULL
    );

    CREATE TABLE webhook_deliveries (
      id text PRIMARY KEY,
      attempts integer NOT NULL DEFAULT 0,
      next_attempt_at timestamptz(3),
      delivered_at timestamptz(3),
      last_status smallint,
      last_error text,
      created_at timestamptz(3) NOT NULL,
      webhook_id text NOT NULL REFERENCES webhooks ON DELETE CASCADE,
      type text NOT NULL,
      user_id text,
      data json NOT NULL
    );
    CREATE INDEX webhook_deliveries_webhook_id_next_attempt_at_idx ON webhook_deliveries (webhook_id, next_attempt_at);
    CREATE INDEX webhook_deliveries_webhook_id_created_at_idx ON webhook_deliveries (webhook_id, created_at);
    CREATE INDEX webhook_deliveries_user_id_idx ON webhook_deliveries (user_id);
  `;
}
