import { passwordSignIn, readAccount, wechatSignIn } from '../contenders/calls.js';
import { startWechat } from '../contenders/peers.js';
import { startProduct } from '../contenders/product.js';
import { type Call, type Caller, cycle, naming, post } from '../harness/call.js';
import { CONNECTIONS, load, type Sample } from '../harness/load.js';
import { linuxOnly, ratio, table, whole } from '../harness/report.js';
import type { Scenario } from '../harness/scenario.js';

const MEMBERS = 10_000;
/** A prime, so that every connection gets its share of each kind of call. */
const MIX_LENGTH = 199;

export const soak: Scenario = async (lab, { minutes }) => {
  const { server, callers } = await startProduct(lab, MEMBERS, await startWechat(lab));
  const calls = callers.map((caller, index) => {
    const place = index % MIX_LENGTH;
    if (place < 1) return passwordSignIn(caller);
    if (place < 3) return wechatSignIn(caller);
    // A connection gives one member several names in turn, so that every write changes something.
    if (place < 7) return rename(cycle(callers, index % CONNECTIONS), `Xiaoyu ${index}`);
    return readAccount(caller);
  });

  const samples: Sample[] = [];
  while (samples.length < minutes) samples.push(await load({ server, calls }, 60));

  return table(
    ['Minute', 'Requests/s', 'p99, ms', 'CPU, µs', 'Memory, MB', '× minute 1'],
    samples.map(({ perSecond, p99, cpuMicroseconds, megabytes }, index) => [
      String(index + 1),
      whole(perSecond),
      whole(p99),
      linuxOnly(cpuMicroseconds),
      whole(megabytes),
      ratio([megabytes], [cycle(samples, 0).megabytes]),
    ]),
  );
};

function rename(caller: Caller, name: string): Call {
  const expected = [naming(caller.userId), `"name":"${name}"`];
  return { ...post('/users/me', { name }, expected, caller), method: 'PATCH' };
}
