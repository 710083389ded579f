import { QueryRunner } from 'typeorm';
import { fold, lookupKeys } from '../src/users/lookup-keys';
import { ForwardMigration } from './forward-migration';

const BATCH = 5000;

export class MembershipsAndDoors1798120000000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE users ADD name_sort text COLLATE "C", ADD surname_sort text COLLATE "C";
    CREATE INDEX users_membership_idx ON users (membership_expires_at) WHERE membership_tier IS NOT NULL;
    CREATE INDEX users_no_membership_idx ON users (membership_tier) WHERE membership_tier IS NULL;
    CREATE INDEX users_ucl_tagged_idx ON users (ucl_email) WHERE ucl_email LIKE '%+%';
    -- Starting a worker takes longer than a search does.
    ALTER FUNCTION byte_trigrams PARALLEL RESTRICTED;

    CREATE TABLE tiers (
      code text PRIMARY KEY,
      name text NOT NULL,
      name_zh text,
      aliases text[] NOT NULL,
      spellings text[] NOT NULL,
      price json,
      instructions text,
      instructions_zh text,
      listed boolean NOT NULL,
      months integer,
      ends_on text,
      created_at timestamptz(3) NOT NULL,
      updated_at timestamptz(3) NOT NULL
    );

    CREATE TABLE tier_names (
      key text PRIMARY KEY,
      code text NOT NULL REFERENCES tiers ON DELETE CASCADE
    );

    CREATE TABLE membership_periods (
      id text PRIMARY KEY,
      user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
      tier text NOT NULL,
      starts_at timestamptz(3),
      expires_at timestamptz(3),
      source text NOT NULL,
      granted_by text,
      request_id text,
      created_at timestamptz(3) NOT NULL
    );
    CREATE INDEX membership_periods_user_id_idx ON membership_periods (user_id);

    CREATE TABLE reminders (
      user_id text REFERENCES users ON DELETE CASCADE,
      code text,
      lapses_at timestamptz(3),
      days_before smallint,
      PRIMARY KEY (user_id, code, lapses_at, days_before)
    );

    CREATE TABLE doors (
      id text PRIMARY KEY,
      name text NOT NULL,
      admits text NOT NULL,
      created_at timestamptz(3) NOT NULL
    );

    CREATE TABLE door_entries (
      id text PRIMARY KEY,
      door_id text NOT NULL REFERENCES doors ON DELETE CASCADE,
      user_id text REFERENCES users ON DELETE SET NULL,
      admitted_by text NOT NULL,
      created_at timestamptz(3) NOT NULL,
      UNIQUE (door_id, user_id)
    );
    CREATE INDEX door_entries_user_id_idx ON door_entries (user_id);
  `;

  // Case and pinyin are the server's to judge: in SQL they would depend on the database's locale.
  override async up(runner: QueryRunner): Promise<void> {
    await super.up(runner);
    await makeTiers(runner);
    await spellNames(runner);
  }
}

/** Each stored text becomes an unlisted 12-month tier. Spellings that differ only by case share one, and accounts keep theirs. */
async function makeTiers({ manager }: QueryRunner): Promise<void> {
  const spellings = await manager.query<{ tier: string }[]>(
    `SELECT membership_tier AS tier FROM (SELECT membership_tier FROM users UNION ALL SELECT membership_tier FROM held_records) AS stored
      WHERE membership_tier IS NOT NULL GROUP BY 1 ORDER BY count(*) DESC, membership_tier COLLATE "C" DESC`,
  );
  const codes = new Map<string, string>();
  for (const { tier } of spellings) {
    const code = codes.get(fold(tier));
    if (code) {
      await manager.query('UPDATE tiers SET spellings = spellings || $1::text WHERE code = $2', [tier, code]);
      continue;
    }
    codes.set(fold(tier), tier);
    await manager.query(
      `INSERT INTO tiers (code, name, aliases, spellings, listed, months, created_at, updated_at)
       VALUES ($1, $1, '{}', ARRAY[$1], false, 12, now(), now())`,
      [tier],
    );
    await manager.query('INSERT INTO tier_names (key, code) VALUES ($1, $2)', [fold(tier), tier]);
  }
  await manager.query(
    `INSERT INTO membership_periods (id, user_id, tier, expires_at, source, created_at)
     SELECT id, id, membership_tier, membership_expires_at, 'earlier', updated_at FROM users WHERE membership_tier IS NOT NULL`,
  );
}

async function spellNames({ manager }: QueryRunner): Promise<void> {
  for (let after = ''; ;) {
    const users = await manager.query<(Parameters<typeof lookupKeys>[0] & { id: string })[]>(
      `SELECT id, username, email, name, surname FROM users WHERE id > $1 AND coalesce(name, surname) IS NOT NULL ORDER BY id LIMIT ${BATCH}`,
      [after],
    );
    if (users.length === 0) return;
    await manager.query(
      `UPDATE users SET search_text = "searchText", name_sort = "nameSort", surname_sort = "surnameSort"
         FROM json_to_recordset($1) AS r (id text, "searchText" text, "nameSort" text, "surnameSort" text) WHERE users.id = r.id`,
      [JSON.stringify(users.map((user) => ({ id: user.id, ...lookupKeys(user) })))],
    );
    after = users.at(-1)!.id;
  }
}
