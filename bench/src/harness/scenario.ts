import type { Lab } from './lab.js';

export interface Options {
  readonly rounds: number;
  /** The length of a round, in the scenarios that apply a steady load. */
  readonly seconds: number;
  /** The length of the soak. */
  readonly minutes: number;
  /** The size of each fair. */
  readonly students: readonly number[];
  readonly skipMillion: boolean;
}

/** Measures one thing and returns its report in Markdown. It throws at any wrong reply. */
export type Scenario = (lab: Lab, options: Options) => Promise<string>;

/** Each subject's results. They take turns, in rotating order, so that drift favours none of them. */
export async function interleave<Subject, Result>(
  subjects: readonly Subject[],
  rounds: number,
  measure: (subject: Subject) => Promise<Result>,
): Promise<(subject: Subject) => Result[]> {
  const results = new Map<Subject, Result[]>();
  const of = (subject: Subject): Result[] => results.get(subject) ?? [];
  for (let round = 0; round < rounds; round++) {
    const first = round % subjects.length;
    for (const subject of [...subjects.slice(first), ...subjects.slice(0, first)]) {
      results.set(subject, [...of(subject), await measure(subject)]);
    }
  }
  return of;
}

export async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
