import { ForwardMigration } from './forward-migration';

export class WaysInAndNotifications1798100000000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE users
      ADD email_placed_by text,
      ADD pending_email_placed_by text,
      ADD password_borrowed boolean NOT NULL DEFAULT false,
      ADD sign_ins_voided_at timestamptz(3),
      ADD former_ids text[] NOT NULL DEFAULT '{}',
      ADD wants_reminders boolean NOT NULL DEFAULT true;
    CREATE INDEX users_claimed_idx ON users (created_at, id) WHERE NOT unclaimed;
    ALTER TABLE sessions ADD borrowed boolean NOT NULL DEFAULT false;

    UPDATE users SET sign_ins_voided_at = password_changed_at WHERE password_changed_at IS NOT NULL;
    UPDATE users SET former_ids = merged.ids
      FROM (SELECT subject_id, array_agg(details->>'foldedId' ORDER BY position) AS ids
              FROM audit_events WHERE action = 'account.merged' GROUP BY 1) AS merged
     WHERE id = subject_id;

    -- The trail says who put each address there. One that a mail confirmed is the work of whoever asked for it.
    WITH asked AS (
      SELECT subject_id, actor_id, action, position FROM audit_events e
       WHERE action = 'email.change-requested' OR action = 'email.changed' AND NOT EXISTS (
         SELECT FROM audit_events WHERE subject_id = e.subject_id AND action = 'request.completed' AND request_id = e.request_id)
    ), placed AS (
      SELECT * FROM asked a WHERE actor_id <> subject_id AND EXISTS (
        SELECT FROM audit_events WHERE subject_id = a.subject_id AND action = 'sign-in.succeeded' AND position < a.position)
    )
    UPDATE users u SET
      email_placed_by = (SELECT actor_id FROM placed WHERE email IS NOT NULL AND position = (
        SELECT max(position) FROM asked WHERE subject_id = u.id AND position <= (
          SELECT max(position) FROM audit_events WHERE subject_id = u.id AND action = 'email.changed'))),
      pending_email_placed_by = (SELECT actor_id FROM placed WHERE pending_email IS NOT NULL AND position = (
        SELECT max(position) FROM asked WHERE subject_id = u.id AND action = 'email.change-requested'))
    WHERE id IN (SELECT subject_id FROM placed);
    -- A password is borrowed if a reset has set one since that address came.
    UPDATE users u SET password_borrowed = true WHERE email_placed_by IS NOT NULL AND EXISTS (
      SELECT FROM audit_events changed JOIN audit_events completed USING (subject_id, request_id)
       WHERE subject_id = u.id AND changed.action = 'password.changed' AND completed.action = 'request.completed'
         AND changed.position > (SELECT max(position) FROM audit_events WHERE subject_id = u.id AND action = 'email.changed'));

    ALTER TABLE user_tally ADD unclaimed integer NOT NULL DEFAULT 0;
    CREATE OR REPLACE FUNCTION tally_users() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      IF TG_OP = 'TRUNCATE' THEN
        DELETE FROM user_tally;
      ELSIF TG_OP = 'UPDATE' THEN
        INSERT INTO user_tally (change, unclaimed) VALUES (0, NEW.unclaimed::integer - OLD.unclaimed::integer);
      ELSE
        INSERT INTO user_tally (change, unclaimed)
          SELECT count(*) * TG_ARGV[0]::integer, count(*) FILTER (WHERE unclaimed) * TG_ARGV[0]::integer FROM changed;
      END IF;
      RETURN NULL;
    END $$;
    CREATE TRIGGER tally_claimed AFTER UPDATE OF unclaimed ON users
      FOR EACH ROW WHEN (OLD.unclaimed <> NEW.unclaimed) EXECUTE FUNCTION tally_users();
    INSERT INTO user_tally (change, unclaimed) SELECT 0, count(*) FROM users WHERE unclaimed;

    CREATE TABLE notifications (
      id text PRIMARY KEY,
      user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
      code text NOT NULL,
      letter json NOT NULL,
      read_at timestamptz(3),
      created_at timestamptz(3) NOT NULL
    );
    CREATE INDEX notifications_user_id_created_at_idx ON notifications (user_id, created_at);
  `;
}
