import fc from 'fast-check';
import { DataSource } from 'typeorm';
import { fold } from '../../src/users/lookup-keys';
import { sendList } from '../support/import-steps';
import { quickAccount } from '../support/quick-account';
import { sweep } from '../support/request-steps';
import { countAccounts, inParallel, newAddress, verdict, wechatMember } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

describe('the indexed search', () => {
  const api = useServer();
  // One to four bytes each. 王 and 玉 share their first two, and the emoji their first three.
  const letter = fc.constantFrom(...'abAＢéÉ王玉雨𠮷🎓🎒%_\\');
  const word = (maxLength) => fc.string({ unit: letter, minLength: 1, maxLength });
  const PEOPLE = fc
    .sample(fc.record({ name: word(5), surname: word(2) }), { seed: 1826, numRuns: 60 })
    .map((names, index) => ({
      ...names,
      email: index % 2 ? `ab${index}@example.org` : null,
      uclEmail: index % 3 ? null : `zc_ba${index}@ucl.ac.uk`,
    }));
  const callers: any = {};
  const search = (who, q) => callers[who].get(`/users?${new URLSearchParams({ q, per_page: '100' })}`);

  beforeAll(async () => {
    for (const person of PEOPLE) await quickAccount(api, 'member', { username: null, ...person });
    for (const role of ['member', 'staff']) callers[role] = await quickAccount(api, role);
  });

  it.each([
    ['member', ['search_text']],
    ['staff', ['search_text', 'email_key', 'ucl_email']],
  ])('finds for %s exactly the accounts with the text in %j', async (who, columns) => {
    const accounts = await api.sql('SELECT * FROM users');
    const excerpt = fc
      .tuple(
        fc.constantFrom(...PEOPLE.flatMap((person) => Object.values(person).filter(Boolean))),
        fc.nat(4),
        fc.integer({ min: 1, max: 6 }),
      )
      .map(([text, from, length]) => [...text!].slice(from, from + length).join(''));
    // The index runs the columns together, but no match may span two of them.
    const seam = fc.constantFrom(...PEOPLE.map(({ name }) => `${name}ab`), 'orgzc');
    const sizes = new Set();
    const property = fc.asyncProperty(fc.oneof(word(2), word(4), excerpt, seam), async (q) => {
      const expected = accounts.filter((row) => columns.some((column) => row[column]?.includes(fold(q))));
      const { data } = await search(who, q);
      expect(data.map(({ id }) => id).sort()).toEqual(expected.map(({ id }) => id).sort());
      sizes.add(data.length);
    });
    await fc.assert(property, { seed: 1826, numRuns: 150 });
    expect(sizes.size).toBeGreaterThan(5);
  });

  describe('among thousands', () => {
    beforeAll(async () => {
      await api.sql(
        `INSERT INTO users (id, search_text, email_verified, role, status, locale, created_at, updated_at)
         SELECT 'filler' || n, md5(n::text), false, 'member', 'active', 'en', now(), now() FROM generate_series(1, 3000) n`,
      );
      await api.sql('VACUUM ANALYZE users');
    });

    it.each([
      ['member', 'zola'],
      ['member', '雨'],
      ['staff', '小雨'],
      ['staff', 'zola@ucl'],
    ])('is what PostgreSQL uses when %s asks for %s', async (who, q) => {
      const logged = jest.spyOn(api.server.app.get(DataSource).logger, 'logQuery');
      await search(who, q);
      const [query, parameters] = logged.mock.calls.find(([text]) => text.includes(' LIKE '))!;
      logged.mockRestore();
      expect(JSON.stringify(await api.sql(`EXPLAIN ${query}`, parameters as unknown[]))).toContain(
        'Bitmap Index Scan on users_search_idx',
      );
    });
  });
});

describe("the list's total", () => {
  const api = useServer();
  let admin;
  beforeAll(async () => {
    admin = await api.admin();
  });

  // A full page, since a shorter one gives the total by itself.
  const total = async (query = '') =>
    (await admin.get(`/users?per_page=1${query}`)).body.meta.pagination.total;
  const list = (...addresses) => ['email,surname', ...addresses.map((email) => `${email},Li`)].join('\n');

  it.each([
    ['sign-ups at once', 6, () => inParallel(6, () => wechatMember(api))],
    ['an import', 3, () => sendList(admin, list(newAddress(), newAddress(), newAddress()))],
    ['a preview of an import', 0, () => sendList(admin, list(newAddress()), { dryRun: true })],
    ['a deletion', 0, async () => (await quickAccount(api)).delete('/users/me')],
    [
      'a merge',
      1,
      async () =>
        (await quickAccount(api)).post('/users/me/merge', { token: (await quickAccount(api)).token }),
    ],
    ['sign-ups during a sweep', 6, () => Promise.all([sweep(api), inParallel(6, () => wechatMember(api))])],
  ])('follows %s', async (_case, added, act) => {
    const before = await countAccounts(api);
    await act();
    expect([await total(), await countAccounts(api)]).toEqual([before + added, before + added]);
  });

  it('leaves out an open transaction, even across a sweep, and one that was rolled back', async () => {
    const before = await countAccounts(api);
    const attempt = api.server.app.get(DataSource).transaction(async (tx) => {
      await tx.query("DELETE FROM users WHERE email LIKE 'x%'");
      await sweep(api);
      throw new Error(`Meanwhile ${await total()}`);
    });
    await expect(attempt).rejects.toThrow(`Meanwhile ${before}`);
    expect(await total()).toBe(before);
  });

  it('is folded into one row by the sweep', async () => {
    expect(verdict(await admin.post('/accounts', { email: newAddress() }))).toBe('201');
    await sweep(api);
    expect(await api.sql('SELECT change FROM user_tally')).toEqual([{ change: await countAccounts(api) }]);
  });

  it('is of the matches alone, once the list is narrowed', async () => {
    expect([await total('&role=admin'), await total('&q=first.officer')]).toEqual([1, 1]);
  });
});
