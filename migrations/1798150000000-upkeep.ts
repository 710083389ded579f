import { ForwardMigration } from './forward-migration';

export class Upkeep1798150000000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE installation ADD earlier_keys bytea;
    ALTER TABLE held_records ADD updated_at timestamptz(3) NOT NULL DEFAULT now();
    ALTER TABLE idempotency_keys ADD about text[] NOT NULL DEFAULT '{}';
    CREATE INDEX audit_events_impersonator_id_idx ON audit_events (impersonator_id) WHERE impersonator_id IS NOT NULL;

    CREATE TABLE backups (
      id text PRIMARY KEY,
      state text NOT NULL,
      place text NOT NULL,
      name text NOT NULL,
      bytes bigint,
      error text,
      created_at timestamptz(3) NOT NULL,
      updated_at timestamptz(3) NOT NULL
    );
    CREATE UNIQUE INDEX backups_running_idx ON backups (state) WHERE state = 'running';
  `;
}
