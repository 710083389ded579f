import { lapseIn, newUclAddress, verifyByCode } from '../support/campus-steps';
import { auditOf } from '../support/credential-steps';
import { PlainBrowser } from '../support/plain-browser';
import { useLink } from '../support/request-steps';
import { noticesOf, verdict, wechatMember } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';

const inbox = useInbox();
const api = useServer(() => ({ ...inbox.settings, UCL_EMAIL_DOMAINS: 'ucl.ac.uk, Live.UCL.ac.uk' }));

const ask = (member, email?: string) => member.post('/requests', { type: 'uclverification', email });
const uclOf = async (member) => (await member.get('/users/me')).data.ucl;
const notices = async (member) => noticesOf(await member.get('/users/me'));

async function mailFor(member, email: string) {
  await ask(member, email);
  return inbox.next(email, /UCL/);
}

describe('proving a UCL address', () => {
  it('takes the mailed code, lasts a year, and leaves the account’s own address alone', async () => {
    const [member, email] = [await wechatMember(api), newUclAddress()];
    expect(verdict(await verifyByCode(inbox, member, ` ${email.toUpperCase()} `))).toBe('200');

    const { data } = await member.get('/users/me');
    expect(data).toMatchObject({ email: null, ucl: { email } });
    expect((Date.parse(data.ucl.expiresAt) - Date.parse(data.ucl.verifiedAt)) / 86_400_000).toBeCloseTo(365);
    expect(await auditOf(api, member, 'ucl.')).toMatchObject([{ action: 'ucl.verified' }]);
  });

  it('takes the link, whose page names the account and does nothing until its button is pressed', async () => {
    const [member, email] = [await api.member(), newUclAddress()];
    const browser = await new PlainBrowser([api.url]).open((await mailFor(member, email)).link!);
    expect(browser.html).toContain(member.email);
    expect(await uclOf(member)).toBeNull();

    await browser.submit('');
    expect(browser.html).toContain('verified for a year');
    expect(await uclOf(member)).toMatchObject({ email });
  });

  it('does not take a wrong code, or the right one from another member', async () => {
    const [member, other] = [await wechatMember(api), await wechatMember(api)];
    const { requestId, code } = await mailFor(member, newUclAddress());
    const path = `/requests/${requestId}/complete`;
    expect((await member.post(path, { code: code === '000000' ? '111111' : '000000' })).error).toBeDefined();
    expect((await other.post(path, { code })).error).toBeDefined();
    expect([await uclOf(member), await uclOf(other)]).toEqual([null, null]);
  });

  it('mails the corrected address at once after a slip', async () => {
    const [member, email] = [await wechatMember(api), newUclAddress()];
    await ask(member, newUclAddress());
    await verifyByCode(inbox, member, email);
    expect(await uclOf(member)).toMatchObject({ email });
  });

  it('needs a sign-in and an address', async () => {
    expect(verdict(await ask(api.client(), newUclAddress()))).toBe('401 unauthenticated');
    expect(verdict(await ask(await wechatMember(api)))).toBe('422 missing-field');
  });

  it.each(['alumni.ucl.ac.uk', 'notucl.ac.uk', 'ucl.ac.uk.example.org', 'example.org'])(
    'refuses an address at %s, and names the domains',
    async (domain) => {
      const { status, error } = await ask(await wechatMember(api), `mei@${domain}`);
      expect([status, error.field]).toEqual([422, 'email']);
      expect(error.message).toContain('ucl.ac.uk, live.ucl.ac.uk');
    },
  );

  it('accepts each configured domain', async () => {
    expect(verdict(await verifyByCode(inbox, await wechatMember(api), 'mei@live.ucl.ac.uk'))).toBe('200');
  });
});

it('warns before a verification lapses and after, until it is renewed', async () => {
  const [member, email] = [await wechatMember(api), newUclAddress()];
  await verifyByCode(inbox, member, email);
  for (const [days, expected] of [
    [31, []],
    [29, ['ucl-expiring']],
    [-1, ['ucl-expired']],
  ] as const) {
    await lapseIn(api, member, days);
    expect(await notices(member)).toEqual(expected);
  }
  expect(verdict(await member.get('/users/me/timetable'))).toBe('403 ucl-verification-required');

  await verifyByCode(inbox, member, email);
  expect(await notices(member)).toEqual([]);
  expect(await auditOf(api, member, 'ucl.moved')).toEqual([]);
});

describe('an address that another account has proved', () => {
  it('moves only on proof, which is audited and told to the account that lost it', async () => {
    const [first, second, email] = [await wechatMember(api), await wechatMember(api), newUclAddress()];
    await verifyByCode(inbox, first, email);
    const mail = await mailFor(second, email);
    expect(await uclOf(first)).toMatchObject({ email });

    await useLink(api, mail);
    expect([await uclOf(first), await uclOf(second)]).toMatchObject([null, { email }]);
    expect(await notices(first)).toEqual(['ucl-moved']);
    expect(await auditOf(api, first, 'ucl.moved')).toMatchObject([{ details: { to: second.id } }]);

    await verifyByCode(inbox, first, email);
    expect(await notices(first)).toEqual([]);
    expect(await uclOf(second)).toBeNull();
  });

  it('ends with one holder when its holder and two others prove it at once', async () => {
    for (let round = 0; round < 5; round++) {
      const email = newUclAddress();
      const members = [await wechatMember(api), await wechatMember(api), await wechatMember(api)];
      await verifyByCode(inbox, members[2], email);
      const mails: object[] = [];
      for (const member of members) mails.push(await mailFor(member, email));

      const replies = await Promise.all(mails.map((mail) => useLink(api, mail)));
      expect(replies.map(verdict)).toEqual(['200', '200', '200']);
      expect((await Promise.all(members.map(uclOf))).filter(Boolean)).toHaveLength(1);
    }
  });

  it('is free again once that account is deleted', async () => {
    const [first, second, email] = [await wechatMember(api), await wechatMember(api), newUclAddress()];
    await verifyByCode(inbox, first, email);
    await first.delete('/users/me');
    await verifyByCode(inbox, second, email);
    expect(await uclOf(second)).toMatchObject({ email });
    expect(await auditOf(api, first, 'ucl.moved')).toEqual([]);
  });
});
