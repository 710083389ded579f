import { ForwardMigration } from './forward-migration';

export class ImportsAndRequestLogs1797890000000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE users ADD COLUMN unclaimed boolean NOT NULL DEFAULT false;

    CREATE TABLE held_records (
      email_key text PRIMARY KEY,
      name text,
      surname text,
      membership_tier text,
      membership_expires_at timestamptz(3)
    );

    CREATE TABLE request_logs (
      position bigserial PRIMARY KEY,
      request_id text NOT NULL,
      method text NOT NULL,
      route text,
      status smallint NOT NULL,
      error_code text,
      duration_ms integer NOT NULL,
      consumer text,
      user_id text,
      platform text,
      version text,
      created_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON request_logs (request_id);
    CREATE INDEX ON request_logs (user_id, position);
  `;
}
