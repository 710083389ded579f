import { createHmac } from 'node:crypto';
import { qrImage } from '../../src/platform/qr-image';
import { Keyring } from '../../src/platform/secrets/keyring';
import { lapseIn, student } from '../support/campus-steps';
import { apiKeyOf, auditOf } from '../support/credential-steps';
import { quickAccount } from '../support/quick-account';
import { relyingParty } from '../support/relying-party';
import { setStatus, verdict } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();
const [PAST, FUTURE] = [new Date('2020-01-01Z'), new Date('2099-01-01Z')];
const NOT_VALID = { valid: false, name: null, avatar: null, tier: null };
let staff;
beforeAll(async () => (staff = await quickAccount(api, 'staff')));

const codeOf = async (member) => (await member.get('/users/me/card')).data.code;
const check = (code: string, checker = staff) => checker.post('/card-checks', { code });
const claimsOf = (code: string) => JSON.parse(Buffer.from(code.split('.')[1]!, 'base64url').toString());
const encoded = (part: object) => Buffer.from(JSON.stringify(part)).toString('base64url');

function signed(claims: object, key = api.server.app.get(Keyring).key('card')) {
  const text = `${encoded({ alg: 'HS256', typ: 'JWT' })}.${encoded(claims)}`;
  return `${text}.${createHmac('sha256', key).update(text).digest('base64url')}`;
}

describe('showing a card', () => {
  it('gives a code for 60 seconds that holds only an id, as text and as a QR image', async () => {
    const member = await student(api);
    const before = Math.floor(Date.now() / 1000);
    const { data } = await member.get('/users/me/card');
    const claims = claimsOf(data.code);
    expect(claims).toEqual({ sub: member.id, exp: Date.parse(data.expiresAt) / 1000 });
    expect(claims.exp - 60).toBeGreaterThanOrEqual(before);
    expect(claims.exp - 60).toBeLessThanOrEqual(Date.now() / 1000);
    expect(data.image).toBe(await qrImage(data.code));
  });

  it.each([
    ['neither a verification nor a membership', {}],
    ['a lapsed membership', { membershipTier: 'annual', membershipExpiresAt: PAST }],
    ['a lapsed verification', { uclEmail: 'zcold01@ucl.ac.uk', uclVerifiedAt: PAST, uclExpiresAt: PAST }],
  ])('is refused with %s', async (_, fields) => {
    expect(verdict(await (await quickAccount(api, 'member', fields)).get('/users/me/card'))).toBe(
      '403 no-card',
    );
  });

  it('is not for a key, and the code is no sign-in', async () => {
    const member = await student(api);
    expect(verdict(await (await apiKeyOf(member)).get('/users/me/card'))).toBe('403 forbidden');
    expect(verdict(await member.withToken(await codeOf(member)).get('/users/me'))).toBe('401 invalid-token');
  });
});

describe('checking a card', () => {
  it('tells the name, avatar and tier and nothing more, and is audited', async () => {
    const fields = { name: 'Mei', surname: 'Lin', membershipTier: 'annual', membershipExpiresAt: FUTURE };
    const member = await quickAccount(api, 'member', fields);
    const { data } = await check(`${await codeOf(member)}\r\n`);
    expect(data).toEqual({ valid: true, name: 'Mei Lin', avatar: null, tier: 'annual' });
    expect(await auditOf(api, member, 'card.')).toMatchObject([
      { action: 'card.checked', actorId: staff.id },
    ]);
  });

  it('gives no tier for a student whose membership has lapsed', async () => {
    const member = await student(api, { membershipTier: 'annual', membershipExpiresAt: PAST });
    expect((await check(await codeOf(member))).data).toMatchObject({ valid: true, tier: null });
  });

  it('refuses a code once its time is up', async () => {
    const claims = claimsOf(await codeOf(await student(api)));
    expect((await check(signed(claims))).data.valid).toBe(true);
    expect((await check(signed({ ...claims, exp: claims.exp - 60 }))).data).toEqual(NOT_VALID);
  });

  it('refuses a code that was altered, or is something else', async () => {
    const [member, other] = [await student(api), await student(api)];
    const code = await codeOf(member);
    const [header, payload, signature] = code.split('.');
    for (const forged of [
      `${header}.${encoded({ ...claimsOf(code), sub: other.id })}.${signature}`,
      `${header}.${encoded({ ...claimsOf(code), exp: 9e9 })}.${signature}`,
      `${encoded({ alg: 'none' })}.${payload}.`,
      code.slice(0, -5),
      member.token,
      'https://example.org/menu',
    ])
      expect((await check(forged)).data).toEqual(NOT_VALID);
  });

  it.each([
    ['suspended', (member) => setStatus(api, member, 'suspended')],
    ['no longer verified', (member) => lapseIn(api, member, -1)],
    ['deleted', (member) => member.delete('/users/me')],
  ])('refuses the live code of a member who is %s', async (_, change) => {
    const member = await student(api);
    const code = await codeOf(member);
    await change(member);
    expect((await check(code)).data).toEqual(NOT_VALID);
  });

  it('is for staff, and for their keys that have cards:read', async () => {
    const member = await student(api);
    const code = await codeOf(member);
    expect((await check(code, await apiKeyOf(staff, ['cards:read']))).data.valid).toBe(true);
    expect(verdict(await check(code, await apiKeyOf(staff, ['profile:read'])))).toBe('403 forbidden');
    expect(verdict(await check(code, member))).toBe('403 forbidden');
    expect(verdict(await check(code, api.client()))).toBe('401 unauthenticated');
  });

  it('is for a partner’s own client that has cards:read', async () => {
    const { oidc, config, client } = await relyingParty(api, {
      grantTypes: ['client_credentials'],
      scopes: ['cards:read'],
    });
    const partner = async (parameters) =>
      api.client().withToken((await oidc.clientCredentialsGrant(config, parameters)).access_token);
    const member = await student(api);
    expect((await check(await codeOf(member), await partner({ scope: 'cards:read' }))).data.valid).toBe(true);
    expect(await auditOf(api, member, 'card.')).toMatchObject([
      { actorId: null, details: { clientId: client.id } },
    ]);
    expect(verdict(await check(await codeOf(member), await partner({})))).toBe('403 forbidden');
  });
});
