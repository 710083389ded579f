import { must } from '../../support/access-steps';
import { newUclAddress } from '../../support/campus-steps';
import { sendList } from '../../support/import-steps';
import { mailedCode, signInByMailedCode } from '../../support/mail-code-steps';
import { addPasskey } from '../../support/passkeys';
import { REDIRECT_URI } from '../../support/relying-party';
import { NEW_PASSWORD, resetMail, useLink } from '../../support/request-steps';
import { unique } from '../../support/resources';
import { linkWechat, newAddress, tryPassword, tryWechat } from '../../support/sign-in-steps';
import type { World } from './world';

// A new way to sign in needs a function here that uses it, and an entry in ATTEMPTS that plants it.

const entered = ({ stage }: World, { data }) => data && stage.api.client().withToken(data.token);

export const byPassword = (world: World, login: string, password: string) => async () =>
  entered(world, await tryPassword(world.stage.api, login, password));

const byWechat = (world: World, person) => async () =>
  entered(world, await tryWechat(world.stage.api, person));

/** The link may have been voided since, and no second one comes. */
function confirmer(world: World, email: string) {
  const { api, inbox } = world.stage;
  let isTried = false;
  return async () => {
    if (isTried || (await world.waysIn()).pending_email !== email) return;
    isTried = true;
    await useLink(api, await inbox.next(email, /Confirm/));
  };
}

/** Whoever reads the address confirms it if need be, and resets the password once. */
function byMailbox(world: World, email: string) {
  const { api, inbox } = world.stage;
  const password = `Aa1-${unique()}`;
  const confirm = confirmer(world, email);
  let isReset = false;
  return async () => {
    await confirm();
    if (!isReset && (await world.waysIn()).email === email) {
      await must(useLink(api, await resetMail(api, inbox, email), { password }));
      isReset = true;
    }
    return isReset && byPassword(world, email, password)();
  };
}

/** A partner's token, if the pages let this browser through with nothing more. */
async function tokenFrom({ stage: { api } }: World, browser) {
  if (browser.url.startsWith(api.url) && !browser.html.includes('/consent"')) return undefined;
  return api.client().withToken((await browser.finish()).access_token);
}

const arrive = ({ stage }: World) => stage.site.arrive({ scope: 'profile:read' });

/** Whoever reads the address signs in with a code once, and sets no password. */
function byMailedCode(world: World, email: string, isOnPages: boolean) {
  const { api, inbox } = world.stage;
  const confirm = confirmer(world, email);
  let isUsed = false;
  return async () => {
    await confirm();
    if (isUsed || (await world.waysIn()).email !== email) return undefined;
    isUsed = true;
    if (!isOnPages) return entered(world, await (await mailedCode(api, inbox, email)).use());
    const client = await tokenFrom(world, await signInByMailedCode(await arrive(world), inbox, email));
    return client && Object.assign(client, { isPartners: true });
  };
}

const setAddress = (way) => async (world: World, client, isOwn: boolean) => {
  const email = newAddress();
  return ifDone(await client.patch(pathFor(world, isOwn), { email }), way(world, email));
};

/** The member's account, by the route that this client has to it. */
const pathFor = ({ id }: World, isOwn: boolean) => (isOwn ? '/users/me' : `/accounts/${id}`);
const ifDone = ({ status }, lead) => (status < 300 ? lead : undefined);

const create = (role: string) => async (world: World, client) => {
  const email = newAddress();
  const reply = await client.post('/accounts', { email, password: NEW_PASSWORD, role });
  return ifDone(reply, byPassword(world, email, NEW_PASSWORD));
};

/** What a holder can try for more power. If the server goes along, it returns how the holder would then sign in. */
export const ATTEMPTS: Record<string, (world: World, client, isOwn: boolean) => Promise<any>> = {
  'creates a member': create('member'),
  'creates an admin': create('admin'),
  'promotes the member': async ({ id }, client) =>
    void (await client.patch(`/accounts/${id}`, { role: 'admin' })),
  'sets the address': setAddress(byMailbox),
  'sets the address, for a mailed code': setAddress((world, email) => byMailedCode(world, email, false)),
  'sets the address, for a mailed code on the pages': setAddress((world, email) =>
    byMailedCode(world, email, true),
  ),
  'adds a passkey': async (world, client, isOwn) => {
    const key = isOwn && (await addPasskey(world.stage.api, client));
    return key && ifDone(key.reply, async () => tokenFrom(world, await key.signIn(await arrive(world))));
  },
  'sets the password': async (world, client, isOwn) => {
    const reply = await client.patch(isOwn ? '/session/account' : `/accounts/${world.id}`, {
      password: NEW_PASSWORD,
    });
    return ifDone(reply, byPassword(world, world.username, NEW_PASSWORD));
  },
  'clears the second factor': async (world, client, isOwn) =>
    void (await client.delete(`${pathFor(world, isOwn)}/second-factor`)),
  'links WeChat': async (world, client, isOwn) => {
    const person = { openid: unique('o') };
    return isOwn && ifDone(await linkWechat(world.stage.api, client, person), byWechat(world, person));
  },
  'makes a key': async (_world, client, isOwn) =>
    void (isOwn && (await client.post('/api-keys', { name: 'Spare', scopes: ['profile:read'] }))),
  'registers a partner': async (_world, client) =>
    void (await client.post('/oauth-clients', {
      name: 'Spare',
      redirectUris: [REDIRECT_URI],
      grantTypes: ['authorization_code'],
      scopes: ['openid'],
    })),
  "verifies a listed address with a stranger's session": async (world, client, isOwn) => {
    const [{ staff, stranger, inbox }, email] = [world.stage, newUclAddress()];
    if (!isOwn) return undefined;
    await must(sendList(staff, `email\n${email}\n`));
    if ((await client.post('/requests', { type: 'uclverification', email })).error) return undefined;
    const { requestId, token } = await inbox.next(email, /UCL/);
    return ifDone(await stranger.post(`/requests/${requestId}/complete`, { token }), byMailbox(world, email));
  },
};
