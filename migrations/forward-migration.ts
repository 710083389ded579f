import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Migrations only go forward. The way back is a backup, which loses nothing by surprise. */
export abstract class ForwardMigration implements MigrationInterface {
  protected abstract readonly sql: string;

  get createdTables(): string[] {
    return [...this.sql.matchAll(/CREATE TABLE (\w+)/g)].map(([, name]) => name!);
  }

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(this.sql);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations cannot be reverted; restore a backup.'));
  }
}
