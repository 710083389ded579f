import pg from 'pg';

export async function query(databaseUrl: string, sql: string, values?: unknown[]): Promise<void> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    await client.query(sql, values);
  } finally {
    await client.end();
  }
}
