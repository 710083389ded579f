import { unique } from '../support/resources';
import { inParallel, verdict, wechatMember } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

describe('the directory', () => {
  const api = useServer();
  const PEOPLE = {
    rain: { name: '小雨', surname: '王', email: 'hidden.mailbox@example.org' },
    emile: { name: 'Émile', surname: 'Zola' },
    anna: { name: 'Anna', surname: 'Zola' },
    half_term: { name: '100% sure', surname: 'Back\\slash' },
  };
  let member, staff, rain;
  const usernames = async (client, query) =>
    (await client.get(`/users?${new URLSearchParams(query)}`)).data
      .map(({ username }) => username)
      .filter(Boolean);

  beforeAll(async () => {
    let day = 0;
    for (const [username, fields] of Object.entries(PEOPLE)) {
      const { id } = await api.member({ username, ...fields });
      await api.sql('UPDATE users SET created_at = $2 WHERE id = $1', [id, `2020-01-0${++day}T00:00:00Z`]);
    }
    await (await api.admin()).post('/tiers', { code: 'annual', months: 12 });
    await api.sql(
      `UPDATE users SET email_verified = true, facebook_id = '10001', locale = 'zh-CN', membership_tier = 'annual',
         ucl_email = 'zc1@ucl.ac.uk', ucl_verified_at = now(), ucl_expires_at = now() + interval '1 year'
       WHERE username = 'rain'`,
    );
    await api.sql("UPDATE users SET status = 'suspended' WHERE username = 'anna'");
    [member, staff, rain] = [await api.member(), await api.withRole('staff'), await api.signIn('rain')];
  });

  it.each(['/users', '/users/rain', '/users/nobody'])('keeps %s from anonymous callers', async (path) => {
    expect(verdict(await api.client().get(path))).toBe('401 unauthenticated');
  });

  it("shows a member only another's names and times", async () => {
    const [listed] = (await member.get('/users?username=rain')).data;
    const shown = Object.keys(listed).filter((field) => listed[field] !== null);
    expect(shown.sort()).toEqual(['createdAt', 'id', 'name', 'surname', 'updatedAt', 'username']);
    expect(listed).toMatchObject({ email: null, role: null, ucl: null, membership: null });
    expect((await member.get('/users/rain')).data).toEqual(listed);
  });

  it('shows the details to their owner and to staff', async () => {
    for (const client of [rain, staff, await api.admin()]) {
      expect((await client.get('/users/rain')).data).toMatchObject({
        email: PEOPLE.rain.email,
        facebookId: '10001',
        role: 'member',
        ucl: { email: 'zc1@ucl.ac.uk' },
        membership: { tier: 'annual', expiresAt: null },
      });
    }
  });

  it('looks people up by id or username, but not by address', async () => {
    for (const key of [rain.id, 'RAIN']) expect((await member.get(`/users/${key}`)).data.id).toBe(rain.id);
    for (const key of ['nobody', PEOPLE.rain.email, 'rai_', 'rai%25'])
      expect(await member.get(`/users/${key}`)).toMatchObject({
        status: 404,
        error: { code: 'missing', number: 1000 },
      });
  });

  it('finds nobody under a name that cannot be stored', async () => {
    expect([400, 404]).toContain((await member.get('/users/a%00b')).status);
  });

  it.each([
    [{}, ['half_term', 'anna', 'emile', 'rain']],
    [{ sort: 'createdAt' }, ['rain', 'emile', 'anna', 'half_term']],
    [{ sort: '-username' }, ['rain', 'half_term', 'emile', 'anna']],
    [{ sort: 'surname,created_at', surname: 'Zola' }, ['emile', 'anna']],
    [{ sort: 'surname,-createdAt', 'filter[surname]': 'Zola' }, ['anna', 'emile']],
    [{ username: 'RAIN' }, ['rain']],
    [{ surname: 'Zola', name: 'Anna' }, ['anna']],
    [{ createdAfter: '2020-01-01', createdBefore: '2020-01-03' }, ['emile']],
    [{ createdAt: '2020-01-02T08:00:00+08:00' }, ['emile']],
    [{ search: 'zola', name: 'Anna' }, ['anna']],
    [{ q: '' }, ['half_term', 'anna', 'emile', 'rain']],
  ])('answers %j', async (query, expected) => {
    expect(await usernames(member, query)).toEqual(expected);
  });

  it.each([
    ['雨', ['rain']],
    ['王小雨', ['rain']],
    ['王　小雨', ['rain']],
    ['小雨 王', ['rain']],
    ['éMILE z', ['emile']],
    ['ＺＯＬ', ['anna', 'emile']],
    ['%', ['half_term']],
    ['％', ['half_term']],
    ['_', ['half_term']],
    ['\\', ['half_term']],
    ['a%a', []],
    ['r_in', []],
    ["'", []],
    ['hidden.mailbox', []],
  ])('searches for %j', async (q, expected) => {
    expect(await usernames(member, { q })).toEqual(expected);
  });

  it.each([
    ['email', 'HIDDEN.mailbox@example.org', ['rain']],
    ['emailVerified', 'true', ['rain']],
    ['emailVerified', 'false', ['half_term', 'anna', 'emile']],
    ['status', 'suspended', ['anna']],
    ['role', 'staff', []],
    ['facebookId', '10001', ['rain']],
    ['filter[locale]', 'zh-CN', ['rain']],
    ['uclVerified', 'false', ['half_term', 'anna', 'emile']],
    ['membershipTier', 'annual', ['rain']],
  ])('filters by %s=%s for staff only', async (field, value, expected) => {
    expect(await usernames(staff, { [field]: value })).toEqual(expected);
    expect(verdict(await member.get(`/users?${new URLSearchParams({ [field]: value })}`))).toBe(
      '400 invalid',
    );
  });

  it.each(['email', 'role', '-status', 'emailVerified'])('sorts by %s for staff only', async (sort) => {
    expect(verdict(await staff.get(`/users?sort=${sort}`))).toBe('200');
    expect(verdict(await member.get(`/users?sort=${sort}`))).toBe('400 invalid');
  });

  it('searches addresses for staff', async () => {
    expect(await usernames(staff, { q: 'Hidden.Mail' })).toEqual(['rain']);
  });

  it.each([
    'emailVerified=banana',
    'role=king',
    'passwordHash=x',
    'sort=passwordHash',
    'sort=name,',
    'createdAfter=2020-02-30',
    'q=a%00',
    'page=1&page=2',
  ])('refuses ?%s even from staff', async (query) => {
    expect(verdict(await staff.get(`/users?${query}`))).toBe('400 invalid');
  });

  it('sorts blanks last in both directions', async () => {
    for (const sort of ['name', '-name']) {
      const { data } = await member.get(`/users?sort=${sort}`);
      expect(data.findIndex(({ name }) => name === null)).toBe(4);
    }
  });

  it('pages through accounts made at one instant, showing each once', async () => {
    const ids = (await inParallel(11, () => wechatMember(api))).map(({ id }) => id);
    await api.sql("UPDATE users SET created_at = '2019-01-01Z' WHERE id = ANY($1)", [ids]);
    const pages = await inParallel(4, (n) =>
      member.get(`/users?createdAt=2019-01-01&per_page=3&page=${n + 1}`),
    );
    expect(pages.flatMap(({ data }) => data.map(({ id }) => id)).sort()).toEqual(ids.sort());
    expect(pages.map(({ body }) => body.meta.pagination)).toMatchObject(
      [true, true, true, false].map((hasMore) => ({ hasMore, total: 11 })),
    );
  });
});

describe.each([
  ['verified', '200'],
  ['staff', '403 forbidden'],
])('DIRECTORY_ACCESS=%s', (DIRECTORY_ACCESS, forVerified) => {
  const api = useServer({ DIRECTORY_ACCESS });
  const CLOSED = ['403 forbidden', '403 forbidden'];

  async function browse(client) {
    const { id } = await wechatMember(api);
    return [verdict(await client.get('/users')), verdict(await client.get(`/users/${id}`))];
  }

  async function verifiedFor(interval) {
    const member = await wechatMember(api);
    await api.sql(
      'UPDATE users SET ucl_email = $2, ucl_verified_at = now(), ucl_expires_at = now() + $3::interval WHERE id = $1',
      [member.id, `${unique()}@ucl.ac.uk`, interval],
    );
    return member;
  }

  it('shows an ordinary member only themselves, and not who else exists', async () => {
    const member = await wechatMember(api);
    expect(await browse(member)).toEqual(CLOSED);
    expect(verdict(await member.get('/users/nobody'))).toBe('403 forbidden');
    expect(verdict(await member.get(`/users/${member.id}`))).toBe('200');
  });

  it(`answers ${forVerified} to a verified member, and refuses a lapsed one`, async () => {
    expect(await browse(await verifiedFor('1 day'))).toEqual([forVerified, forVerified]);
    expect(await browse(await verifiedFor('-1 day'))).toEqual(CLOSED);
  });

  it('is open to staff', async () => {
    expect(await browse(await api.withRole('staff'))).toEqual(['200', '200']);
  });
});
