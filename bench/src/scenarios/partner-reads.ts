import { clientRequest } from '../contenders/calls.js';
import { obtainAccessTokens } from '../contenders/credentials.js';
import { startBareFastify, startWechat } from '../contenders/peers.js';
import { startProduct } from '../contenders/product.js';
import { get } from '../harness/call.js';
import { compare } from '../harness/compare.js';
import type { Scenario } from '../harness/scenario.js';

const MEMBERS = 10_000;
const TOKENS = 1000;

export const partnerReads: Scenario = async (lab, options) => {
  const product = await startProduct(lab, MEMBERS, await startWechat(lab));
  const { client, holders } = await obtainAccessTokens(
    product,
    product.callers.slice(0, TOKENS),
    'openid profile email membership',
  );
  const server = await product.restart();
  const subject = (userId: string): string => `"sub":"${userId}"`;
  const userinfo = holders.map((holder) => get('/oauth/userinfo', holder, [subject(holder.userId)]));
  const introspection = holders.map(({ userId, token }) =>
    clientRequest(client, '/oauth/introspect', { token }, ['"active":true', subject(userId)]),
  );
  const bare = await startBareFastify(lab);
  return compare(
    [
      { name: 'Userinfo', server, calls: userinfo },
      { name: 'Introspection', server, calls: introspection },
      bare,
    ],
    { bare },
    options,
  );
};
