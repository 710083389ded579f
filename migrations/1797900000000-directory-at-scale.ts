import { ForwardMigration } from './forward-migration';

export class DirectoryAtScale1797900000000 extends ForwardMigration {
  // Trigrams of bytes, not of characters: that serves one or two Chinese characters, which pg_trgm cannot.
  protected readonly sql = `
    CREATE OR REPLACE FUNCTION byte_trigrams(text) RETURNS integer[]
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 1000 AS $$
      DECLARE bytes bytea := convert_to($1, 'UTF8');
      BEGIN
        RETURN ARRAY(
          SELECT (get_byte(bytes, i) << 16) | (get_byte(bytes, i + 1) << 8) | get_byte(bytes, i + 2)
          FROM (SELECT generate_series(0, length(bytes) - 3) AS i) AS offsets);
      END $$;
    CREATE INDEX users_search_idx ON users
      USING gin (byte_trigrams(search_text || coalesce(email_key, '') || coalesce(ucl_email, '')))
      WITH (gin_pending_list_limit = 1024);

    CREATE TABLE user_tally (
      id bigserial PRIMARY KEY,
      change integer NOT NULL
    );
    CREATE OR REPLACE FUNCTION tally_users() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN
        IF TG_OP = 'TRUNCATE' THEN
          DELETE FROM user_tally;
        ELSE
          INSERT INTO user_tally (change) SELECT count(*) * TG_ARGV[0]::integer FROM changed;
        END IF;
        RETURN NULL;
      END $$;
    CREATE TRIGGER tally_added AFTER INSERT ON users REFERENCING NEW TABLE AS changed EXECUTE FUNCTION tally_users('1');
    CREATE TRIGGER tally_removed AFTER DELETE ON users REFERENCING OLD TABLE AS changed EXECUTE FUNCTION tally_users('-1');
    CREATE TRIGGER tally_emptied AFTER TRUNCATE ON users EXECUTE FUNCTION tally_users();
    INSERT INTO user_tally (change) SELECT count(*) FROM users;
  `;
}
