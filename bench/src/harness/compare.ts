import { CONNECTIONS, load, type Sample, type Target } from './load.js';
import { linuxOnly, median, ratio, spread, table, whole } from './report.js';
import { interleave, type Options } from './scenario.js';

export interface Contender extends Target {
  readonly name: string;
}

/** Loads each contender in turn, and reports its rate as a multiple of each baseline's. */
export async function compare(
  contenders: Contender[],
  baselines: Record<string, Contender>,
  { rounds, seconds }: Options,
): Promise<string> {
  // Unmeasured, until the code is compiled and the pools are full.
  for (const contender of contenders) await load(contender, 2 * seconds);
  const samplesOf = await interleave(contenders, rounds, (contender) => load(contender, seconds));

  const all = (contender: Contender, figure: keyof Sample): number[] =>
    samplesOf(contender).map((sample) => sample[figure]);
  const rows = contenders.map((contender) => [
    contender.name,
    whole(median(all(contender, 'perSecond'))),
    spread(all(contender, 'perSecond')),
    ...Object.values(baselines).map((other) => ratio(all(contender, 'perSecond'), all(other, 'perSecond'))),
    whole(median(all(contender, 'p99'))),
    linuxOnly(median(all(contender, 'cpuMicroseconds'))),
    whole(Math.max(...all(contender, 'megabytes'))),
  ]);
  const ratios = Object.keys(baselines).map((name) => `× ${name}`);
  const head = ['Load', 'Requests/s', 'Spread', ...ratios, 'p99, ms', 'CPU, µs', 'Memory, MB'];
  return `Rounds: ${rounds} of ${seconds} s each, on ${CONNECTIONS} connections.\n\n${table(head, rows)}`;
}
