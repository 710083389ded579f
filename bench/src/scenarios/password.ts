import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { passwordSignIn, readAccount } from '../contenders/calls.js';
import { rawArgon2Rate } from '../contenders/peers.js';
import { startProduct } from '../contenders/product.js';
import { cycle, send } from '../harness/call.js';
import { CONNECTIONS, load, type Target } from '../harness/load.js';
import { fine, linuxOnly, median, p99, ratio, spread, table, whole } from '../harness/report.js';
import { interleave, milliseconds, type Scenario } from '../harness/scenario.js';

const MEMBERS = 10_000;
const READ_INTERVAL_MS = 10;

export const password: Scenario = async (lab, { rounds, seconds }) => {
  const { server, callers } = await startProduct(lab, MEMBERS);
  const signIns = { server, calls: callers.map(passwordSignIn) };
  const reads = { server, calls: callers.map(readAccount) };
  // Unmeasured, until the code is compiled and the pool is full.
  for (const target of [reads, signIns]) await load(target, 2 * seconds);

  const cpu: number[] = [];
  const product = async (): Promise<number> => {
    const { perSecond, cpuMicroseconds } = await load(signIns, seconds);
    cpu.push(cpuMicroseconds);
    return perSecond;
  };
  const raw = (): Promise<number> => rawArgon2Rate(seconds);
  const alone = (): Promise<number> => steadyP99(reads, seconds);
  // Once the load is under way, since its start also stalls this process, which times the reads.
  const meanwhile = async (): Promise<number> =>
    (await Promise.all([load(signIns, seconds + 1), sleep(1000).then(alone)]))[1];
  const of = await interleave([product, raw, alone, meanwhile], rounds, (measure) => measure());

  const rate = (rates: number[]): string[] => [whole(median(rates)), spread(rates), ratio(rates, of(raw))];
  const wait = (waits: number[]): string[] => [
    fine(median(waits)),
    spread(waits, fine),
    ratio(waits, of(alone)),
  ];
  return [
    `Rounds: ${rounds} of ${seconds} s each, on ${CONNECTIONS} connections.`,
    table(
      ['Work', 'Per second', 'Spread', '× raw', 'CPU, µs'],
      [
        ['POST /auth/login', ...rate(of(product)), linuxOnly(median(cpu))],
        [`Raw argon2id on ${availableParallelism()} threads`, ...rate(of(raw)), ''],
      ],
    ),
    table(
      [`A read every ${READ_INTERVAL_MS} ms`, 'p99, ms', 'Spread', '× alone'],
      [
        ['Alone', ...wait(of(alone))],
        ['During the sign-ins', ...wait(of(meanwhile))],
      ],
    ),
  ].join('\n\n');
};

/** No call waits for the one before it, or a stall would count only once. */
async function steadyP99({ server, calls }: Target, seconds: number): Promise<number> {
  const waits: Promise<number>[] = [];
  for (
    const end = performance.now() + seconds * 1000;
    performance.now() < end;
    await sleep(READ_INTERVAL_MS)
  ) {
    const wait = milliseconds(() => send(server, cycle(calls, waits.length)));
    // A wrong reply is thrown below.
    wait.catch(() => undefined);
    waits.push(wait);
  }
  return p99(await Promise.all(waits));
}
