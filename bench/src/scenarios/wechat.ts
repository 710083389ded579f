import { readAccount, wechatSignIn } from '../contenders/calls.js';
import { startWechat } from '../contenders/peers.js';
import { startProduct } from '../contenders/product.js';
import { compare } from '../harness/compare.js';
import type { Scenario } from '../harness/scenario.js';

const MEMBERS = 10_000;

export const wechat: Scenario = async (lab, options) => {
  const { server, callers } = await startProduct(lab, MEMBERS, await startWechat(lab));
  const reads = { name: 'GET /users/me', server, calls: callers.map(readAccount) };
  const signIns = { name: 'POST /auth/wechat', server, calls: callers.map(wechatSignIn) };
  return compare([reads, signIns], { '/users/me': reads }, options);
};
