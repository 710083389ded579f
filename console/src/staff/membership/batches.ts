import type { Schemas } from '../../api/types';
import { formatNumber } from '../../format';
import { announce, tell } from '../../parts/notices';

/** The API's limit for one call. */
const BATCH = 1000;
const SHOWN = 50;

export function inBatches(ids: readonly string[]): string[][] {
  return Array.from({ length: Math.ceil(ids.length / BATCH) }, (_, index) =>
    ids.slice(index * BATCH, (index + 1) * BATCH),
  );
}

export async function inTurn<T, R>(
  items: readonly T[],
  work: (item: T, index: number) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  for (const item of items) results.push(await work(item, results.length));
  return results;
}

export function describeFailures(
  failed: readonly Schemas['FailedRow'][],
  nameOf: (id: string) => string,
): string[] {
  const lines = failed.slice(0, SHOWN).map(({ id, message }) => `${nameOf(id)} · ${message}`);
  return failed.length > SHOWN ? [...lines, '…'] : lines;
}

export function report(tallies: readonly Schemas['Tally'][], nameOf: (id: string) => string): void {
  const done = formatNumber(tallies.reduce((sum, tally) => sum + tally.done, 0));
  const failed = tallies.flatMap((tally) => tally.failed);
  if (failed.length === 0) return announce({ en: `Done: ${done}.`, zh: `已处理 ${done} 项。` });
  const left = formatNumber(failed.length);
  tell(
    { en: 'Some were left out', zh: '部分未能处理' },
    { en: `Done: ${done}. Left out: ${left}.`, zh: `已处理 ${done} 项，${left} 项未处理：` },
    describeFailures(failed, nameOf),
  );
}
