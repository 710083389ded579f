import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Migrations only go forward. The way back is a backup, which loses nothing by surprise. */
export abstract class ForwardMigration implements MigrationInterface {
  protected abstract readonly sql: string;

  /** What a backup copies, and a restore drops. Indexes and triggers go with their tables. */
  get created(): { kind: string; name: string }[] {
    const statements = /CREATE (?:OR REPLACE )?(TABLE|FUNCTION|VIEW|TYPE|DOMAIN) (?:IF NOT EXISTS )?(\w+)/g;
    return [...this.sql.matchAll(statements)].map(([, kind, name]) => ({ kind: kind!, name: name! }));
  }

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(this.sql);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations cannot be reverted; restore a backup.'));
  }
}
