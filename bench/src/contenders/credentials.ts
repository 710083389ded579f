import { type Caller, post, send } from '../harness/call.js';
import { type Client, tokenRequest } from './calls.js';
import { appoint, type Product } from './product.js';

const WECHAT_GRANT = 'urn:uclcssa:params:oauth:grant-type:wechat-code';
const SCOPE = 'profile:read';
const AT_ONCE = 10;

export async function registerClient(product: Product, grantType: string, scope: string): Promise<Client> {
  const details = { name: 'Benchmark', grantTypes: [grantType], scopes: scope.split(' ') };
  const call = post('/oauth-clients', details, ['"secret":"'], await appoint(product, 'admin'));
  return (JSON.parse(await send(product.server, call)) as { data: Client }).data;
}

/** By the `wx.login` grant, which needs no browser. The product must have a WeChat stand-in. */
export async function obtainAccessTokens(
  product: Product,
  members: Caller[],
  scope = SCOPE,
): Promise<{ client: Client; holders: Caller[] }> {
  const client = await registerClient(product, WECHAT_GRANT, scope);
  const holders = await withNewTokens(members, async ({ userId }) => {
    const call = tokenRequest(client, { grant_type: WECHAT_GRANT, code: userId, scope });
    return (JSON.parse(await send(product.server, call)) as { access_token: string }).access_token;
  });
  return { client, holders };
}

export function obtainApiKeys({ server }: Product, members: Caller[]): Promise<Caller[]> {
  return withNewTokens(members, async (member) => {
    const call = post('/api-keys', { name: 'Benchmark', scopes: [SCOPE] }, ['"key":"'], member);
    return (JSON.parse(await send(server, call)) as { data: { key: string } }).data.key;
  });
}

async function withNewTokens(
  members: Caller[],
  obtain: (member: Caller) => Promise<string>,
): Promise<Caller[]> {
  const callers: Caller[] = [];
  while (callers.length < members.length) {
    const batch = members.slice(callers.length, callers.length + AT_ONCE);
    callers.push(
      ...(await Promise.all(batch.map(async (member) => ({ ...member, token: await obtain(member) })))),
    );
  }
  return callers;
}
