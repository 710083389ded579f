import DataLoader from 'dataloader';
import type { DataSource } from 'typeorm';
import { runPrepared } from './driver';

/** Answers the inputs in their order. */
type Batch<In, Out> = (inputs: readonly In[]) => Promise<Out[]>;

/**
 * One prepared query, shared by the requests that arrive together. It starts after they came in, so a
 * revocation is never missed. `text` takes an array of keys and returns each as `key`.
 */
export function batchedLookup<Row>(
  database: DataSource,
  text: string,
): (key: string) => Promise<Row | undefined> {
  return batched(async (keys) => {
    const rows = await runPrepared<Row & { key: string }>(database.manager, text, [[...new Set(keys)]]);
    const found = new Map(rows.map((row) => [row.key, row]));
    return keys.map((key) => found.get(key));
  });
}

/** Gathers calls while the batch before them runs, and for `pause()` milliseconds more, so that batches grow with the load. */
export function batchedInTurn<In, Out>(
  run: Batch<In, Out>,
  pause: () => number,
): (input: In) => Promise<Out> {
  let running: Promise<unknown> = Promise.resolve();
  return batched(
    (inputs) => (running = run(inputs)),
    (start) =>
      void Promise.allSettled([running]).then(() => {
        const milliseconds = pause();
        if (milliseconds > 0) setTimeout(start, milliseconds);
        else setImmediate(start);
      }),
  );
}

/** Gathers the calls of one turn of the event loop, unless `schedule` starts each batch at another time. */
export function batched<In, Out>(
  run: Batch<In, Out>,
  schedule: (start: () => void) => void = setImmediate,
): (input: In) => Promise<Out> {
  const loader = new DataLoader(run, { cache: false, batchScheduleFn: (start) => schedule(start) });
  return (input) => loader.load(input);
}

/** One query for a whole page. `text` takes an array of ids and returns `id` and `count`; an id that it leaves out counts 0. */
export async function countsFor(
  database: DataSource,
  records: readonly { id: string }[],
  text: string,
): Promise<(id: string) => number> {
  const rows = await database.query<{ id: string; count: number }[]>(text, [records.map(({ id }) => id)]);
  return (id) => rows.find((row) => row.id === id)?.count ?? 0;
}
