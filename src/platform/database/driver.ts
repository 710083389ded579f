import type { ClientBase, Pool, QueryResultRow } from 'pg';
import type { DataSource, EntityManager, EntityTarget, ObjectLiteral } from 'typeorm';

const names = new Map<string, string>();

/**
 * For hot paths, where TypeORM's building and PostgreSQL's planning cost several times the query itself.
 * Each connection keeps every `text` that it has run, so build none from input.
 */
export async function runPrepared<Row extends QueryResultRow>(
  tx: EntityManager,
  text: string,
  values: unknown[],
): Promise<Row[]> {
  if (!names.has(text)) names.set(text, `prepared ${names.size}`);
  const connection = tx.queryRunner ? await clientOf(tx) : poolOf(tx.dataSource);
  return (await connection.query<Row>({ name: names.get(text), text, values })).rows;
}

/** Inserts any number of rows in one statement, for an entity whose every column is text, a number or a time. */
export function batchedInsert<T extends ObjectLiteral>(
  database: DataSource,
  entity: EntityTarget<T>,
): (tx: EntityManager, rows: T[]) => Promise<unknown> {
  const { tableName, columns } = database.getMetadata(entity);
  const list = columns.map((column) => column.databaseName).join();
  const arrays = columns.map((column, index) => `$${index + 1}::${String(column.type)}[]`).join();
  const text = `INSERT INTO ${tableName} (${list}) SELECT * FROM unnest(${arrays})`;
  return (tx, rows) =>
    runPrepared(
      tx,
      text,
      columns.map((column) => rows.map((row): unknown => row[column.propertyName])),
    );
}

/** The driver's own pool, for libraries that do not use TypeORM. */
export function poolOf(database: DataSource): Pool {
  return (database.driver as unknown as { master: Pool }).master;
}

/** The driver's own connection, inside the transaction. */
export function clientOf(tx: EntityManager): Promise<ClientBase> {
  return tx.queryRunner!.connect() as Promise<ClientBase>;
}

/** A select list that gives rows the shape of the entity. */
export function columnsOf(database: DataSource, entity: EntityTarget<ObjectLiteral>, alias: string): string {
  const columns = database.getMetadata(entity).columns.filter((column) => column.isSelect);
  return columns.map((column) => `${alias}.${column.databaseName} AS "${column.propertyName}"`).join(', ');
}
