import { ForwardMigration } from './forward-migration';

export class Timetables1797880000000 extends ForwardMigration {
  protected readonly sql = `
    CREATE TABLE timetables (
      id text PRIMARY KEY,
      user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
      source text NOT NULL,
      secret bytea NOT NULL,
      problem text,
      fetched_at timestamptz(3),
      attempted_at timestamptz(3),
      is_fetching boolean NOT NULL,
      UNIQUE (user_id, source)
    );

    CREATE TABLE timetable_events (
      timetable_id text NOT NULL REFERENCES timetables ON DELETE CASCADE,
      id text NOT NULL,
      starts_at timestamptz(3) NOT NULL,
      ends_at timestamptz(3) NOT NULL,
      event json NOT NULL,
      PRIMARY KEY (timetable_id, id)
    );
    CREATE INDEX ON timetable_events (timetable_id, ends_at, starts_at);
  `;
}
