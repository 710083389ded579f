import { type Peer, startBareFastify, startBetterAuth } from '../contenders/peers.js';
import { startProduct } from '../contenders/product.js';
import { CONNECTIONS, load } from '../harness/load.js';
import { median, ratio, spread, table, whole } from '../harness/report.js';
import { interleave, type Scenario } from '../harness/scenario.js';

const MEMBERS = 10_000;

type Contender = Peer & { readonly name: string };

export const read: Scenario = async (lab, { rounds, seconds }) => {
  const { server, callers } = await startProduct(lab, MEMBERS);
  const product = { server, url: `${server.url}/users/me` };
  const betterAuth = { name: 'Better Auth', ...(await startBetterAuth(lab)) };
  const bare = { name: 'Bare Fastify', ...(await startBareFastify(lab)) };
  const contenders: Contender[] = [
    { name: 'uclcssa-api, one token', ...product, callers: callers.slice(0, 1) },
    { name: `uclcssa-api, ${whole(MEMBERS)} tokens`, ...product, callers },
    betterAuth,
    bare,
  ];

  // Unmeasured, until the code is compiled and the pools are full.
  for (const contender of contenders) await load(contender, 2 * seconds);
  const samplesOf = await interleave(contenders, rounds, async (contender) => ({
    ...(await load(contender, seconds)),
    // At once, because a process that is left idle gives memory back.
    megabytes: contender.server.residentMegabytes(),
  }));

  const rates = (contender: Contender): number[] => samplesOf(contender).map((sample) => sample.perSecond);
  const rows = contenders.map((contender) => [
    contender.name,
    whole(median(rates(contender))),
    spread(rates(contender)),
    ratio(rates(contender), rates(betterAuth)),
    ratio(rates(contender), rates(bare)),
    whole(median(samplesOf(contender).map((sample) => sample.p99))),
    whole(Math.max(...samplesOf(contender).map((sample) => sample.megabytes))),
  ]);
  const head = ['Server', 'Requests/s', 'Spread', '× Better Auth', '× bare', 'p99, ms', 'Memory, MB'];
  return `Rounds: ${rounds} of ${seconds} s each, on ${CONNECTIONS} connections.\n\n${table(head, rows)}`;
};
