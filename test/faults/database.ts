import { Client } from 'pg';
import { eventually } from '../support/resources';

async function connect(url: string) {
  const client = new Client(url).on('error', () => undefined);
  await client.connect();
  return client;
}

/** On a new connection each time, since the database may have restarted. */
export async function query(url: string, text: string, parameters?: unknown[]) {
  const client = await connect(url);
  return (await client.query(text, parameters).finally(() => client.end())).rows;
}

/** Holds the locks that `statement` takes, to stop requests at a known point. */
export async function holdLocks(url: string, statement: string) {
  const client = await connect(url);
  await client.query(`BEGIN; ${statement}`);
  const waiters = 'FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))';
  return {
    waitedForBy: (count: number) =>
      eventually(
        async () => (await client.query(`SELECT ${waiters}`)).rowCount === count,
        `${count} to wait for a lock`,
      ),
    dropWaiters: () => client.query(`SELECT pg_terminate_backend(pid, 10000) ${waiters}`),
    release: () => client.end(),
  };
}
