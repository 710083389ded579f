import { migrations } from '../../migrations';
import { connect, dataSourceOptions, migrate } from '../../src/platform/database/data-source';
import { createLog } from '../../src/platform/logging/log';
import { createDatabase } from '../support/resources';

const RELEASED = migrations.slice(0, 6);

// Each line is one request, as release 1.0.0 audited it: who acted, then its actions.
const IN_USE = 'self sign-in.succeeded';
const RESET = 'self request.completed password.changed';
const CONFIRMED = 'self request.completed email.changed';
const HISTORIES: [string, string[], object][] = [
  ['an address that staff put on an account in use', [IN_USE, 'staff email.changed'], { placedBy: 'staff' }],
  ['one that they corrected before any sign-in', ['staff email.changed', IN_USE], {}],
  ["the member's own", [IN_USE, 'self email.changed', RESET], {}],
  ['one that the member has since replaced', [IN_USE, 'staff email.changed', 'self email.changed'], {}],
  [
    'one that staff asked for and a mail confirmed',
    [IN_USE, 'staff email.change-requested', CONFIRMED],
    { placedBy: 'staff' },
  ],
  [
    "the member's own, which a mail confirmed",
    [IN_USE, 'staff email.changed', 'self email.change-requested', CONFIRMED],
    {},
  ],
  [
    'one that staff asked for, still pending',
    [IN_USE, 'staff email.change-requested'],
    { pendingPlacedBy: 'staff' },
  ],
  [
    'a placed one, while the member moves to their own',
    [IN_USE, 'staff email.changed', 'self email.change-requested'],
    { placedBy: 'staff' },
  ],
  [
    'a password reset through a placed address',
    [IN_USE, 'staff email.changed', RESET],
    { placedBy: 'staff', borrowed: true },
  ],
  ['a password reset before it', [IN_USE, RESET, 'staff email.changed'], { placedBy: 'staff' }],
  [
    'a password that the member changed',
    [IN_USE, 'staff email.changed', 'self password.changed'],
    { placedBy: 'staff' },
  ],
  ['two merges', ['self account.merged', 'self account.merged'], { formerIds: ['folded0', 'folded1'] }],
];

let accounts, tally;

beforeAll(async () => {
  const options = dataSourceOptions(await createDatabase(), createLog('silent'));
  const old = await connect({ ...options, migrations: RELEASED }, migrate);
  for (const [id, requests] of HISTORIES) {
    await old.query(
      `INSERT INTO users (id, email, email_key, pending_email, password_hash, search_text, role, email_verified, status,
                          locale, created_at, updated_at)
       VALUES ($1, $1, $1, $2, 'hash', '', 'member', true, 'active', 'en', now(), now())`,
      [id, requests.at(-1)!.endsWith('change-requested') ? 'next@example.org' : null],
    );
    for (const [index, request] of requests.entries()) {
      const [actor, ...actions] = request.split(' ');
      for (const action of actions) {
        await old.query(
          `INSERT INTO audit_events (id, action, actor_id, subject_id, request_id, details, created_at)
           VALUES (gen_random_uuid(), $1, $2, $3, $4, $5, now())`,
          [action, actor === 'self' ? id : actor, id, `${id} ${index}`, { foldedId: `folded${index}` }],
        );
      }
    }
  }
  await old.query(
    `INSERT INTO users (id, search_text, role, email_verified, status, locale, unclaimed, created_at, updated_at)
     VALUES ('listed', '', 'member', false, 'active', 'en', true, now(), now())`,
  );
  await old.destroy();

  const database = await connect(options, migrate);
  accounts = await database.query(
    `SELECT id, email_placed_by AS "placedBy", pending_email_placed_by AS "pendingPlacedBy",
            password_borrowed AS borrowed, former_ids AS "formerIds" FROM users`,
  );
  [tally] = await database.query(
    'SELECT sum(change)::int AS accounts, sum(unclaimed)::int AS unclaimed FROM user_tally',
  );
  await database.destroy();
});

it.each(HISTORIES)('the upgrade reads from the audit trail %s', (id, _, expected) => {
  expect(accounts.find((account) => account.id === id)).toEqual({
    id,
    placedBy: null,
    pendingPlacedBy: null,
    borrowed: false,
    formerIds: [],
    ...expected,
  });
});

it('the upgrade counts unclaimed records apart', () => {
  expect(tally).toEqual({ accounts: HISTORIES.length + 1, unclaimed: 1 });
});
