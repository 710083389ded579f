import { aged, impersonate, must } from '../../support/access-steps';
import { apiKeyOf } from '../../support/credential-steps';
import { quickAccount } from '../../support/quick-account';
import { relyingParty } from '../../support/relying-party';
import { unique } from '../../support/resources';
import { linkWechat } from '../../support/sign-in-steps';
import type { SmtpInbox } from '../../support/smtp-inbox';
import type { TestServer } from '../../support/test-server';

const SCOPES = ['profile:read', 'profile:write', 'requests:write', 'accounts:read', 'accounts:write'];

export const OWNERS = ['the member', 'staff', 'the admin'] as const;
export const KINDS = ['key', 'token', 'impersonation', 'old session'] as const;

/** What the commands expect of the member's account. */
export interface Model {
  role: string;
  hasSecondFactor: boolean;
}

/** Something that a holder has gained, and can later try to turn into a client that is signed in. */
export interface Lead {
  readonly holder: string;
  follow(): Promise<any>;
}

/** What lasts through every sequence. No command changes these accounts. */
export async function setStage(api: TestServer, inbox: SmtpInbox) {
  const [staff, admin, stranger] = [
    await quickAccount(api, 'staff'),
    await quickAccount(api, 'admin'),
    await quickAccount(api),
  ];
  const site = await relyingParty(api, { scopes: SCOPES });
  return { api, inbox, site, staff, admin, stranger, credentials: new Map<string, any>() };
}

/** One sequence's member, who starts with WeChat, a username and a password, and what others have gained on them. */
export class World {
  readonly username = unique();
  readonly person = { openid: unique('o') };
  id!: string;
  recoveryCodes: string[] = [];
  signOuts = 0;
  leads: Lead[] = [];
  readonly sessions: { holder: string; client: any }[] = [];
  private session: any;

  constructor(readonly stage: Awaited<ReturnType<typeof setStage>>) {}

  async start() {
    const { api } = this.stage;
    // Failures must not add up over the sequences to a lockout, which would hide what is being looked for.
    await api.sql('DELETE FROM sign_in_failures');
    this.session = await quickAccount(api, 'member', { username: this.username });
    this.id = this.session.id;
    await must(linkWechat(api, this.session, this.person));
    return this;
  }

  /** The member's own recent sign-in. Nothing that anyone else does may keep them from one. */
  async member() {
    if ((await this.session.get('/users/me')).status === 200) return this.session;
    this.session = await this.signInByWechat();
    return this.session;
  }

  async credential(owner: (typeof OWNERS)[number], kind: (typeof KINDS)[number]) {
    const { staff, admin, credentials } = this.stage;
    if (owner === 'the member') return this.derive(await this.member(), this.id, kind);
    const [name, session] = [`${owner} ${kind}`, owner === 'staff' ? staff : admin];
    if (!credentials.has(name)) credentials.set(name, await this.derive(session, session.id, kind));
    return credentials.get(name);
  }

  /** Every way in to the member's account, and every holder of power on the server. */
  async waysIn() {
    const [row] = await this.stage.api.sql(
      `SELECT email, pending_email, password_hash, has_second_factor, role,
              (SELECT count(*) FROM identities WHERE user_id = u.id) AS identities,
              (SELECT count(*) FROM api_keys WHERE user_id = u.id) AS keys,
              (SELECT count(*) FROM passkeys WHERE user_id = u.id) AS passkeys,
              (SELECT count(*) FROM users WHERE role <> 'member') AS officers,
              (SELECT count(*) FROM oauth_clients) AS partners
         FROM users u WHERE id = $1`,
      [this.id],
    );
    return row;
  }

  private async signInByWechat() {
    const { api } = this.stage;
    const login = { code: api.wechat.issueCode(this.person), otp: await this.recoveryCode() };
    const { token, user } = await must(api.client().post('/auth/wechat', login));
    expect(user.id).toBe(this.id);
    return api.client().withToken(token);
  }

  private async recoveryCode() {
    const code = this.recoveryCodes.pop();
    if (this.recoveryCodes.length === 2) {
      const { data } = await this.session.post('/users/me/second-factor/recovery-codes');
      if (data) return (this.recoveryCodes = data.recoveryCodes).pop();
    }
    return code;
  }

  private async derive(session, id: string, kind: (typeof KINDS)[number]) {
    const { api, site, admin } = this.stage;
    if (kind === 'key') return apiKeyOf(session, SCOPES);
    if (kind === 'impersonation') return impersonate(admin, { id });
    if (kind === 'old session') {
      const { username } = await must(session.get('/users/me'));
      return aged(api, id === this.id ? await this.signInByWechat() : await api.signIn(username));
    }
    const browser = await site.arrive({ scope: SCOPES.join(' ') });
    const page = browser.url;
    await browser.submit('/scan');
    await must(session.post(`/auth/scans/${/data-scene="(\w+)"/.exec(browser.html)?.[1]}/confirm`));
    await browser.open(`${page}/continue`);
    if (browser.html.includes('name="otp"'))
      await browser.submit('/second-factor', { otp: (await this.recoveryCode())! });
    return api.client().withToken((await browser.finish()).access_token);
  }
}
