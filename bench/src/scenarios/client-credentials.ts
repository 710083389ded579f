import { tokenRequest } from '../contenders/calls.js';
import { registerClient } from '../contenders/credentials.js';
import { startOidcProvider } from '../contenders/peers.js';
import { startProduct } from '../contenders/product.js';
import { compare } from '../harness/compare.js';
import type { Scenario } from '../harness/scenario.js';

const GRANT = { grant_type: 'client_credentials', scope: 'cards:read' };

export const clientCredentials: Scenario = async (lab, options) => {
  const product = await startProduct(lab, 1);
  const client = await registerClient(product, GRANT.grant_type, GRANT.scope);
  const calls = [tokenRequest(client, GRANT)];
  const bare = {
    name: 'Bare oidc-provider',
    server: await startOidcProvider(lab, client, GRANT.scope),
    calls,
  };
  return compare([{ name: 'uclcssa-api', server: product.server, calls }, bare], { bare }, options);
};
