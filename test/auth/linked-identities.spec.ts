import { unique } from '../support/resources';
import { inParallel, linkWechat, tally, tryWechat, verdict, wechatMember } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
const LAST_WAY = '409 last-sign-in-method';
const somebody = () => ({ openid: unique('o'), unionid: unique('u') });
const identitiesOf = async (member) => (await member.get('/users/me/identities')).data;
const unlink = (member, { id }) => member.delete(`/users/me/identities/${id}`);
const setPassword = async (member) =>
  member.withToken((await member.put('/users/me/password', { newPassword: PASSWORD })).data.token);

describe('linking WeChat', () => {
  it('lets it sign in to my account', async () => {
    const [member, person] = [await api.member(), somebody()];
    const { status, data, headers } = await linkWechat(api, member, person);
    expect(status).toBe(201);
    expect(data).toMatchObject({ provider: 'wechat', appId: api.wechat.appId });
    expect((await member.get(new URL(headers.location, api.url).pathname)).data).toEqual(data);
    expect(await tryWechat(api, person)).toMatchObject({ status: 200, data: { user: { id: member.id } } });
  });

  it('changes nothing the second time', async () => {
    const [member, person] = [await api.member(), somebody()];
    const { data } = await linkWechat(api, member, person);
    expect(await linkWechat(api, member, person)).toMatchObject({ status: 200, data });
    expect(await identitiesOf(member)).toEqual([data]);
  });

  it('is refused if another account has the openid or the unionid', async () => {
    const person = somebody();
    const [owner, member] = [await wechatMember(api, person), await api.member()];
    for (const same of [person, { openid: person.openid }, { ...person, openid: unique('o') }])
      expect(verdict(await linkWechat(api, member, same))).toBe('409 identity-taken');
    expect(await identitiesOf(member)).toEqual([]);
    expect((await tryWechat(api, person)).data.user.id).toBe(owner.id);
  });

  it('goes to one of several accounts that try at once', async () => {
    const [members, person] = [await inParallel(4, () => api.member()), somebody()];
    expect(tally(await inParallel(4, (n) => linkWechat(api, members[n], person)))).toEqual({
      201: 1,
      '409 identity-taken': 3,
    });
  });

  it('needs a good code, and keeps the session without one', async () => {
    const member = await api.member();
    expect(verdict(await member.post('/users/me/identities/wechat', { code: 'never-issued' }))).toBe(
      '401 invalid-credentials',
    );
    expect(await identitiesOf(member)).toEqual([]);
  });
});

describe('unlinking WeChat', () => {
  it('makes it a stranger to my account', async () => {
    const [member, person] = [await api.member(), somebody()];
    const { data } = await linkWechat(api, member, person);
    expect(verdict(await unlink(member, data))).toBe('204');
    expect(verdict(await unlink(member, data))).toBe('404 missing');
    expect(verdict(await tryWechat(api, person))).toBe('201');
  });

  it("takes the person's other openids along, and leaves other people's", async () => {
    const [member, person] = [await api.member(), somebody()];
    const twin = { ...person, openid: unique('o') };
    const other = somebody();
    const [linked, kept] = [await linkWechat(api, member, person), await linkWechat(api, member, other)];
    await tryWechat(api, twin);
    await unlink(member, linked.data);
    expect(await identitiesOf(member)).toEqual([kept.data]);
    expect(verdict(await tryWechat(api, twin))).toBe('201');
    expect((await tryWechat(api, { ...other, openid: unique('o') })).data.user.id).toBe(member.id);
  });

  it('leaves no way in through a unionid that the person had earlier', async () => {
    const [member, person] = [await api.member(), somebody()];
    const { data } = await linkWechat(api, member, person);
    await tryWechat(api, { ...person, unionid: unique('u') });
    await unlink(member, data);
    expect(verdict(await tryWechat(api, { ...person, openid: unique('o') }))).toBe('201');
  });

  it("does not reach another account's identity", async () => {
    const [owner, member] = [await wechatMember(api), await api.member()];
    const [identity] = await identitiesOf(owner);
    expect(verdict(await member.get(`/users/me/identities/${identity.id}`))).toBe('404 missing');
    expect(verdict(await unlink(member, identity))).toBe('404 missing');
    expect(await identitiesOf(owner)).toEqual([identity]);
  });
});

describe('the last way to sign in', () => {
  it('stays until there is both a password and a login to type it with', async () => {
    let member = await wechatMember(api);
    const [identity] = await identitiesOf(member);
    expect(verdict(await unlink(member, identity))).toBe(LAST_WAY);
    member = await setPassword(member);
    expect(verdict(await unlink(member, identity))).toBe(LAST_WAY);
    await member.patch('/users/me', { username: unique() });
    expect(verdict(await unlink(member, identity))).toBe('204');
  });

  it('survives two parallel removals', async () => {
    const member = await wechatMember(api);
    await linkWechat(api, member, somebody());
    const both = await identitiesOf(member);
    expect(tally(await inParallel(2, (n) => unlink(member, both[n])))).toEqual({ 204: 1, [LAST_WAY]: 1 });
  });

  it('can be a username, but only once WeChat is gone', async () => {
    const [member, username] = [await setPassword(await wechatMember(api)), unique()];
    await member.patch('/users/me', { username });
    expect(verdict(await member.patch('/users/me', { username: null }))).toBe('200');
    await member.patch('/users/me', { username });
    await unlink(member, (await identitiesOf(member))[0]);
    expect(verdict(await member.patch('/users/me', { username: null }))).toBe(LAST_WAY);
    expect((await member.get('/users/me')).data.username).toBe(username);
  });
});
