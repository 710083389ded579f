import { unique } from '../support/resources';
import {
  dumpDatabase,
  inParallel,
  linkWechat,
  newAddress,
  noticesOf,
  setStatus,
  tally,
  tryPassword,
  tryWechat,
  verdict,
  wechatMember,
} from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
const read = async (member) => (await member.get('/users/me')).data;

describe('editing my account', () => {
  it('changes what is sent and keeps the rest', async () => {
    const member = await api.member({ name: 'Xiaoyu', surname: 'Wang' });
    await api.sql("UPDATE users SET updated_at = '2020-01-01Z' WHERE id = $1", [member.id]);
    const before = await read(member);
    const { data } = await member.patch('/users/me', { name: '小雨', locale: 'zh_cn' });
    expect(data).toEqual({ ...before, name: '小雨', locale: 'zh-CN', updatedAt: data.updatedAt });
    expect(data.updatedAt).not.toBe(before.updatedAt);
    expect(await read(member)).toEqual(data);
  });

  it('works from a mini-app, which has no PATCH', async () => {
    const miniApp = (await wechatMember(api)).with({ 'x-http-method-override': 'PATCH' });
    expect((await miniApp.post('/users/me', { name: '梅' })).data.name).toBe('梅');
  });

  it('clears a field with null', async () => {
    const fields = { name: null, surname: null, username: null };
    const member = await api.member({ name: 'Mei', surname: 'Lin', username: unique() });
    expect((await member.patch('/users/me', fields)).data).toMatchObject(fields);
  });

  it('changes nothing, not even the time, when nothing differs', async () => {
    const member = await api.member({ name: 'Mei' });
    const before = await read(member);
    for (const body of [{}, { name: 'Mei', email: member.email }])
      expect((await member.patch('/users/me', body)).data).toEqual(before);
  });

  it.each([
    { locale: null },
    { locale: 'klingon' },
    { email: null },
    { role: 'admin' },
    { status: 'active' },
    { emailVerified: true },
    { membership: { tier: 'life' } },
    { password: 'Bloomsbury-Quad-27' },
    { username: 'me' },
    { surname: 'a\u0000' },
    { surname: 'a'.repeat(101) },
  ])('refuses all of a form with %j', async (fields) => {
    const member = await wechatMember(api);
    const before = await read(member);
    expect(await member.patch('/users/me', { name: 'Mei', ...fields })).toMatchObject({
      status: 422,
      error: { field: Object.keys(fields)[0] },
    });
    expect(await read(member)).toEqual(before);
  });

  it('keeps each of several parallel edits', async () => {
    const member = await api.member();
    const fields = { name: unique(), surname: unique(), username: unique() };
    await Promise.all(
      Object.entries(fields).map(([field, value]) => member.patch('/users/me', { [field]: value })),
    );
    expect(await read(member)).toMatchObject(fields);
    expect((await member.get(`/users?q=${fields.surname}${fields.name}`)).data).toHaveLength(1);
  });

  it('lets me restyle my username, and frees it when I take another', async () => {
    const username = unique();
    const [member, other] = [await api.member({ username }), await api.member()];
    expect(verdict(await member.patch('/users/me', { username: username.toUpperCase() }))).toBe('200');
    expect(verdict(await other.patch('/users/me', { username }))).toBe('422 duplicate');
    await member.patch('/users/me', { username: unique() });
    expect(verdict(await other.patch('/users/me', { username }))).toBe('200');
    expect((await api.signIn(username)).id).toBe(other.id);
  });

  it('gives a username to one of several who ask at once', async () => {
    const [members, username] = [await inParallel(4, () => wechatMember(api)), unique()];
    expect(tally(await inParallel(4, (n) => members[n].patch('/users/me', { username })))).toEqual({
      200: 1,
      '422 duplicate': 3,
    });
  });
});

describe('changing my address', () => {
  async function confirmedMember() {
    const member = await api.member();
    await api.sql('UPDATE users SET email_verified = true WHERE id = $1', [member.id]);
    return member;
  }

  it('happens at once while it is unconfirmed', async () => {
    const [member, email] = [await api.member(), newAddress()];
    expect((await member.patch('/users/me', { email })).data).toMatchObject({
      email,
      emailVerified: false,
      pendingEmail: null,
    });
    expect(verdict(await tryPassword(api, email, PASSWORD))).toBe('200');
    expect(verdict(await tryPassword(api, member.email, PASSWORD))).toBe('401 invalid-credentials');
  });

  it('waits for confirmation once it is confirmed', async () => {
    const [member, email] = [await confirmedMember(), newAddress()];
    expect(noticesOf(await member.get('/users/me'))).toEqual([]);
    expect((await member.patch('/users/me', { email })).data).toMatchObject({
      email: member.email,
      emailVerified: true,
      pendingEmail: email,
    });
    expect(noticesOf(await member.get('/users/me'))).toEqual(['email-change-pending']);
    expect(verdict(await tryPassword(api, email, PASSWORD))).toBe('401 invalid-credentials');
    expect(verdict(await tryPassword(api, member.email, PASSWORD))).toBe('200');
  });

  it('is called off by asking for the present one', async () => {
    const member = await confirmedMember();
    await member.patch('/users/me', { email: newAddress() });
    expect((await member.patch('/users/me', { email: member.email })).data).toMatchObject({
      emailVerified: true,
      pendingEmail: null,
    });
  });

  it("cannot take another account's", async () => {
    const email = (await api.member()).email.toUpperCase();
    for (const member of [await api.member(), await confirmedMember()]) {
      expect(await member.patch('/users/me', { email })).toMatchObject({
        status: 422,
        error: { code: 'duplicate', field: 'email' },
      });
    }
  });
});

describe('exporting my account', () => {
  it("gives what is stored about me, with no secret and nothing of anyone else's", async () => {
    const [member, other] = [await api.member({ name: 'Mei' }), await api.member()];
    const person = { openid: unique('o'), unionid: unique('u') };
    await linkWechat(api, member, person);
    await api.sql('UPDATE users SET profile = $2 WHERE id = $1', [member.id, { hall: 'Ramsay' }]);
    const { data, text } = await member.get('/users/me/export');
    expect(data).toMatchObject({
      user: await read(member),
      profile: { hall: 'Ramsay' },
      records: {
        sessions: [{ method: 'password' }],
        identities: [{ subject: person.openid, unionId: person.unionid }],
      },
    });
    for (const absent of ['argon2', PASSWORD, member.token, other.id]) expect(text).not.toContain(absent);
  });
});

describe('deleting my account', () => {
  it('removes it, and frees its address, username and WeChat', async () => {
    const [fields, person] = [
      { email: newAddress(), username: unique(), name: unique() },
      { openid: unique('o'), unionid: unique('u') },
    ];
    const [member, other] = [await api.member(fields), await api.member()];
    await linkWechat(api, member, person);
    expect(verdict(await member.delete('/users/me'))).toBe('204');

    expect(verdict(await member.get('/users/me'))).toBe('401 invalid-token');
    expect(verdict(await other.get(`/users/${member.id}`))).toBe('404 missing');
    expect(verdict(await tryPassword(api, fields.email, PASSWORD))).toBe('401 invalid-credentials');
    const stored = await dumpDatabase(api);
    expect(Object.values({ ...fields, ...person }).filter((value) => stored.includes(value))).toEqual([]);
    expect((await api.member(fields)).id).not.toBe(member.id);
    expect(verdict(await tryWechat(api, person))).toBe('201');
  });

  it('leaves nothing behind for the calls that race it', async () => {
    const person = { openid: unique('o') };
    const member = await api.member();
    const [deleted] = await Promise.all([
      member.delete('/users/me'),
      linkWechat(api, member, person),
      member.patch('/users/me', { name: 'Mei' }),
      member.post('/auth/refresh-token'),
      member.get('/users/me/export'),
    ]);
    expect(verdict(deleted)).toBe('204');
    expect(verdict(await tryWechat(api, person))).toBe('201');
  });
});

describe('the last admin', () => {
  const own = useServer();

  it('cannot leave, even if there is a suspended one', async () => {
    await setStatus(own, await own.withRole('admin'), 'suspended');
    const admin = await own.admin();
    expect(verdict(await admin.delete('/users/me'))).toBe('409 last-admin');
    expect((await read(admin)).role).toBe('admin');
  });

  it('remains when all the admins leave at once', async () => {
    const admins = [await own.admin(), ...(await inParallel(3, () => own.withRole('admin')))];
    expect(tally(await inParallel(4, (n) => admins[n].delete('/users/me')))).toEqual({
      204: 3,
      '409 last-admin': 1,
    });
  });
});
