import { productLaunch } from '../contenders/product.js';
import { median, spread, table, whole } from '../harness/report.js';
import type { Scenario } from '../harness/scenario.js';

export const restart: Scenario = async (lab, { rounds }) => {
  // With no DATABASE_URL, each start includes that of the embedded PostgreSQL.
  const timeStart = async (): Promise<number> => {
    const start = performance.now();
    const server = await lab.startServer('product', productLaunch());
    const elapsed = performance.now() - start;
    await server.stop();
    return elapsed;
  };

  const firstStart = await timeStart();
  const restarts: number[] = [];
  while (restarts.length < rounds) restarts.push(await timeStart());

  return table(
    ['From spawn to ready', 'Runs', 'Median, ms', 'Spread'],
    [
      ['First start', '1', whole(firstStart), ''],
      ['Restart', String(rounds), whole(median(restarts)), spread(restarts)],
    ],
  );
};
