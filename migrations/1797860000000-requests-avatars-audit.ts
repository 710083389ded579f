import { ForwardMigration } from './forward-migration';

export class RequestsAvatarsAudit1797860000000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE users ADD COLUMN news json, ADD UNIQUE (avatar_id);
    CREATE INDEX ON sessions (expires_at);

    CREATE TABLE requests (
      id text PRIMARY KEY,
      user_id text REFERENCES users ON DELETE CASCADE,
      type text NOT NULL,
      status text NOT NULL,
      email text,
      email_key text,
      tier text,
      note text,
      reason text,
      token_digest text,
      code_digest text,
      code_attempts integer NOT NULL,
      delivery_state text NOT NULL,
      delivery_error text,
      created_at timestamptz(3) NOT NULL,
      expires_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON requests (user_id);
    CREATE INDEX ON requests (email_key);
    CREATE INDEX ON requests (created_at, id);
    CREATE INDEX ON requests (expires_at);

    CREATE TABLE recent_mails (
      id bigserial PRIMARY KEY,
      recipient text NOT NULL,
      queued_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON recent_mails (recipient);

    CREATE TABLE uploads (
      id text PRIMARY KEY,
      user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
      token_digest text NOT NULL,
      received boolean NOT NULL,
      expires_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON uploads (user_id);

    CREATE TABLE audit_events (
      position bigserial PRIMARY KEY,
      id text NOT NULL,
      action text NOT NULL,
      actor_id text,
      impersonator_id text,
      subject_id text,
      address text,
      request_id text,
      details json NOT NULL,
      created_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON audit_events (subject_id, position);
    CREATE INDEX ON audit_events (actor_id, position);
    CREATE INDEX ON audit_events (action, position);
  `;
}
