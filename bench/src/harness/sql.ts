import pg from 'pg';

export async function connected<Result>(
  databaseUrl: string,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

export async function query(databaseUrl: string, sql: string, values?: unknown[]): Promise<void> {
  await connected(databaseUrl, (client) => client.query(sql, values));
}
