import { ForwardMigration } from './forward-migration';

export class MiniProgram1798140000000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE users
      ADD withheld text[] NOT NULL DEFAULT '{}',
      ADD from_mini_program text[] NOT NULL DEFAULT '{}';

    -- Someone who has only WeChat, and whose account no list or volunteer has touched, set these there.
    UPDATE users u SET from_mini_program = array_remove(ARRAY[
        CASE WHEN name IS NOT NULL THEN 'name' END,
        CASE WHEN surname IS NOT NULL THEN 'surname' END,
        CASE WHEN avatar_id IS NOT NULL THEN 'avatarId' END], NULL)
     WHERE password_hash IS NULL AND id IN (SELECT user_id FROM identities WHERE provider = 'wechat')
       AND facebook_id IS NULL
       AND NOT EXISTS (SELECT FROM audit_events WHERE subject_id = u.id AND action IN ('account.imported', 'account.claimed', 'account.merged', 'account.updated'));

    CREATE TABLE wechat_pushes (
      digest text PRIMARY KEY,
      handled boolean NOT NULL,
      received_at timestamptz(3) NOT NULL
    );

    CREATE TABLE content_reviews (
      id text PRIMARY KEY,
      user_id text NOT NULL REFERENCES users ON DELETE CASCADE,
      field text NOT NULL,
      reason text NOT NULL,
      trace_id text UNIQUE,
      due_at timestamptz(3) NOT NULL,
      created_at timestamptz(3) NOT NULL,
      UNIQUE (user_id, field)
    );

    CREATE TABLE wechat_subscriptions (
      user_id text REFERENCES users ON DELETE CASCADE,
      template_id text,
      remaining integer NOT NULL,
      PRIMARY KEY (user_id, template_id)
    );
  `;
}
