import { passwordSignIn, readAccount } from '../contenders/calls.js';
import { bearersOf, memberId } from '../contenders/members.js';
import { RARE_NAMES } from '../contenders/names.js';
import { appoint, type Product, startProduct } from '../contenders/product.js';
import { type Call, type Caller, cycle, get, naming, send } from '../harness/call.js';
import { load } from '../harness/load.js';
import { fine, median, ratio, spread, table, whole } from '../harness/report.js';
import { interleave, milliseconds, type Options, type Scenario } from '../harness/scenario.js';

const SIZES = [10_000, 100_000, 1_000_000];
const CALLS_A_ROUND = 20;
/** A page holds 30, and the server's first admin is the newest account. */
const MEMBERS_ON_FIRST_PAGE = 29;
/** A prime, so that successive callers lie far apart in the table. */
const STRIDE = 3571;

export type Site = Product & { readonly size: number; readonly staff: Caller };
export type Work = (member: Caller, site: Site) => Call;

const WORKS: Record<string, Work> = {
  'GET /users/me': readAccount,
  'Password sign-in': passwordSignIn,
  'First page of /users': (member, { size }) => get('/users', member, newest(size)),
  'First page of /accounts': (_member, { size, staff }) => get('/accounts', staff, newest(size)),
  'Search, rare Latin name': search('latin'),
  'Search, two Chinese characters': search('chinese'),
};

export const scale: Scenario = async (lab, options) => {
  const sites: Site[] = [];
  for (const size of options.skipMillion ? SIZES.slice(0, -1) : SIZES) {
    const product = await startProduct(lab, size);
    sites.push({ ...product, size, staff: await appoint(product, 'staff') });
  }
  return timeAtEachSize(sites, WORKS, options);
};

export async function timeAtEachSize(
  sites: Site[],
  works: Record<string, Work>,
  { rounds, seconds }: Options,
): Promise<string> {
  // Unmeasured, until the code is compiled. With one member, so that the others are not in any cache.
  for (const { server, staff } of sites) await load({ server, calls: [readAccount(staff)] }, seconds);

  let turn = 0;
  const rows: string[][] = [];
  for (const [name, work] of Object.entries(works)) {
    const time = (site: Site): Promise<number> => {
      const call = work(cycle(site.callers, ++turn * STRIDE), site);
      return milliseconds(() => send(site.server, call));
    };
    // The first round only warms up.
    await interleave(sites, CALLS_A_ROUND, time);
    const results: ((site: Site) => number[])[] = [];
    while (results.length < rounds) results.push(await interleave(sites, CALLS_A_ROUND, time));

    const medians = (site: Site): number[] => results.map((timesOf) => median(timesOf(site)));
    rows.push(
      ...sites.map((site) => [
        name,
        whole(site.size),
        fine(median(medians(site))),
        spread(medians(site), fine),
        ratio(medians(site), medians(cycle(sites, 0))),
      ]),
    );
  }
  const head = ['Request', 'Accounts', 'Median, ms', 'Spread', `× ${whole(cycle(SIZES, 0))}`];
  return `Rounds: ${rounds} of ${CALLS_A_ROUND} requests each, one at a time.\n\n${table(head, rows)}`;
}

function newest(size: number): string[] {
  return Array.from({ length: MEMBERS_ON_FIRST_PAGE }, (_, nth) => naming(memberId(size - 1 - nth)));
}

function search(script: keyof typeof RARE_NAMES): Work {
  const path = `/users?q=${encodeURIComponent(RARE_NAMES[script].name)}`;
  return (member, { size }) => get(path, member, bearersOf(script, size).map(memberId).map(naming));
}
