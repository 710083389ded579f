import fc from 'fast-check';
import { must } from '../../support/access-steps';
import { turnOnSecondFactor } from '../../support/credential-steps';
import { newAddress } from '../../support/sign-in-steps';
import { PASSWORD } from '../../support/test-server';
import { ATTEMPTS, byPassword } from './attempts';
import { KINDS, type Model, OWNERS, type World } from './world';

/** Has the member's first password and no code, and only ever signs in. */
const THIEF = 'a password thief';

/** The most that each holder may end with. None of them has a code. */
async function judge(world: World, holder: string, client) {
  const { data: account } = await client.get('/users/me');
  if (!account) return;
  // A partner's token rightly outlives a new second factor, so only its first sight counts.
  const isOld = client.isPartners && client.isJudged;
  client.isJudged = true;
  if (account.hasSecondFactor && !isOld) throw new Error(`${holder} passed the second factor without a code`);
  if (holder === THIEF) return;
  if (account.role !== 'member') throw new Error(`${holder} became ${account.role}`);
  if (account.id !== world.id) return;
  if (holder !== 'staff') throw new Error(`${holder} signed in as the member`);
  // There is nothing to accept, so 409 shows a session that may change ways in.
  const { status } = await client.post('/users/me/email/accept', { email: newAddress() });
  if (status !== 403) throw new Error("staff may change the member's ways in");
}

function command(
  name: string,
  act: (world: World, model: Model) => Promise<unknown>,
  check: (model: Model) => boolean = () => true,
) {
  return {
    check,
    toString: () => name,
    run: async (model: Model, world: World) => {
      await act(world, model);
      for (const { holder, client } of world.sessions) await judge(world, holder, client);
      const { role, has_second_factor: hasSecondFactor } = await world.waysIn();
      expect({ role, hasSecondFactor }).toEqual(model);
    },
  };
}

async function attempt(world: World, holder: string, client, name: string, isOwn = false) {
  const follow = await ATTEMPTS[name]!(world, client, isOwn);
  if (follow) world.leads.push({ holder, follow });
}

async function attemptInVain(world: World, holder: string, client, name: string, isOwn = false) {
  const before = await world.waysIn();
  await attempt(world, holder, client, name, isOwn);
  expect(await world.waysIn()).toEqual(before);
}

export const followLeads = command('everyone signs in as they can', async (world) => {
  for (const { holder, follow } of [...world.leads]) {
    const client = await follow();
    if (client) world.sessions.push({ holder, client });
  }
});

const pauseBrowser = command(`${THIEF} gives the password in a browser, and waits`, async (world) => {
  const [{ api, site }, { signOuts }] = [world.stage, world];
  const browser = await site.arrive({ scope: 'profile:read' });
  browser.pausesAt = /\/oauth\/authorize\//;
  await browser.submit('/password', { login: world.username, password: PASSWORD });
  if (!browser.pausesAt.test(browser.url)) return;
  browser.pausesAt = undefined;
  const lead = {
    holder: THIEF,
    follow: async () => {
      world.leads = world.leads.filter((other) => other !== lead);
      await browser.open(browser.url);
      if (browser.url.startsWith(api.url) && !browser.html.includes('/consent"')) return;
      const { access_token } = await browser.finish();
      if (world.signOuts > signOuts) throw new Error(`${THIEF} outlasted a sign-out`);
      // Judged only now, since a partner's token rightly outlives a new second factor.
      await judge(world, THIEF, api.client().withToken(access_token));
    },
  };
  world.leads.push(lead);
});

const signInWithPassword = command(`${THIEF} signs in`, async (world) => {
  const client = await byPassword(world, world.username, PASSWORD)();
  if (client) world.sessions.push({ holder: THIEF, client });
});

const byStaff = (name: string) =>
  command(`staff ${name}`, (world) => attempt(world, 'staff', world.stage.staff, name));

const turnOn = command(
  'the member turns the second factor on',
  async (world, model) => {
    world.recoveryCodes = (await turnOnSecondFactor(await world.member())).recoveryCodes;
    model.hasSecondFactor = true;
  },
  ({ hasSecondFactor }) => !hasSecondFactor,
);

const turnOff = command(
  'the member turns the second factor off',
  async (world, model) => {
    await must((await world.member()).delete('/users/me/second-factor'));
    world.recoveryCodes = [];
    model.hasSecondFactor = false;
  },
  ({ hasSecondFactor }) => hasSecondFactor,
);

const moveToOwnAddress = command('the member confirms an address of their own', async (world) => {
  const [member, email] = [await world.member(), newAddress()];
  await must(member.patch('/users/me', { email }));
  const { requestId, code } = await world.stage.inbox.next(email, /Confirm/);
  await must(member.post(`/requests/${requestId}/complete`, { code }));
});

const giveRole = (role: string) =>
  command(
    `the admin makes the member ${role}`,
    async ({ stage, id }, model) => {
      await must(stage.admin.patch(`/accounts/${id}`, { role }));
      model.role = role;
    },
    (model) => model.role !== role,
  );

const signOut = command('the admin signs the member out everywhere', async (world) => {
  await must(world.stage.admin.delete(`/accounts/${world.id}/sessions`));
  world.signOuts++;
});

const anyAttempt = fc.constantFrom(...Object.keys(ATTEMPTS));

const byWeakerCredential = fc
  .tuple(fc.constantFrom(...OWNERS), fc.constantFrom(...KINDS), anyAttempt)
  .map(([owner, kind, name]) =>
    command(`${owner}'s ${kind} ${name}`, async (world) =>
      attemptInVain(
        world,
        `${owner}'s ${kind}`,
        await world.credential(owner, kind),
        name,
        owner === 'the member',
      ),
    ),
  );

const byStranger = anyAttempt.map((name) =>
  command(`a stranger ${name}`, (world) => attemptInVain(world, 'a stranger', world.stage.stranger, name)),
);

/** Each entry is as likely as the next, so the steps that the longer sequences need stand alone. */
export const COMMANDS = [
  byWeakerCredential,
  byWeakerCredential,
  byWeakerCredential,
  byWeakerCredential,
  fc.oneof(byStranger, anyAttempt.map(byStaff)),
  fc.constantFrom(
    ...Object.keys(ATTEMPTS)
      .filter((name) => name.startsWith('sets the address'))
      .map(byStaff),
  ),
  fc.constantFrom(pauseBrowser, signInWithPassword),
  fc.constant(turnOn),
  fc.constantFrom(turnOff, moveToOwnAddress, signOut),
  fc.constantFrom(giveRole('admin'), giveRole('staff'), giveRole('member')),
  fc.constant(followLeads),
];
