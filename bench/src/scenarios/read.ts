import { readAccount } from '../contenders/calls.js';
import { obtainAccessTokens, obtainApiKeys } from '../contenders/credentials.js';
import { startBareFastify, startBetterAuth, startWechat } from '../contenders/peers.js';
import { startProduct } from '../contenders/product.js';
import type { Caller } from '../harness/call.js';
import { compare, type Contender } from '../harness/compare.js';
import { whole } from '../harness/report.js';
import type { Scenario } from '../harness/scenario.js';

const MEMBERS = 10_000;
/** Fewer, because each is obtained through the API. */
const DELEGATED = 1000;

export const read: Scenario = async (lab, options) => {
  const product = await startProduct(lab, MEMBERS, await startWechat(lab));
  const some = product.callers.slice(0, DELEGATED);
  const { holders: accessTokens } = await obtainAccessTokens(product, some);
  const apiKeys = await obtainApiKeys(product, some);
  // So that its memory is that of the reads alone.
  const server = await product.restart();

  const reading = (kind: string, callers: Caller[]): Contender => ({
    name: `uclcssa-api, ${whole(callers.length)} ${kind}`,
    server,
    calls: callers.map(readAccount),
  });
  const sessions = reading('sessions', some);
  const betterAuth = await startBetterAuth(lab);
  const bare = await startBareFastify(lab);
  return compare(
    [
      reading('session', some.slice(0, 1)),
      reading('sessions', product.callers),
      sessions,
      reading('OAuth2 tokens', accessTokens),
      reading('API keys', apiKeys),
      betterAuth,
      bare,
    ],
    { 'Better Auth': betterAuth, bare, [`${whole(DELEGATED)} sessions`]: sessions },
    options,
  );
};
