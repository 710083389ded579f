import { setTimeout as sleep } from 'node:timers/promises';
import type { Reply } from '../support/client';
import { follow, picture, setAvatar } from '../support/images';
import { eventually, unique } from '../support/resources';
import { newAddress, tryWechat, verdict } from '../support/sign-in-steps';
import { PASSWORD } from '../support/test-server';
import type { Deployment } from './deployment';

/** Between rushes, the callers leave the processor to the copy that is starting. */
const PAUSE = 1000;

const HALF_MADE_ACCOUNTS = `
  SELECT id FROM users WHERE role = 'member' AND NOT (
    EXISTS (SELECT FROM audit_events WHERE subject_id = users.id AND action = 'account.created')
    AND CASE WHEN email IS NULL THEN EXISTS (SELECT FROM identities WHERE user_id = users.id)
             ELSE password_hash IS NOT NULL AND EXISTS (SELECT FROM requests WHERE user_id = users.id) END)`;

/** Mixed writes through nginx, with a ledger of all that the replies promised. */
export class Load {
  /** The verdict of each call that did not succeed. */
  readonly failures: string[] = [];
  private acknowledged = 0;
  private readonly writes = new Map<string, () => Promise<boolean>>();
  private readonly mails: { to: string; subject: RegExp }[] = [];
  private readonly callers: Promise<void>[];
  private admin?: ReturnType<Deployment['admin']>;
  private isRushing = false;
  private isStopped = false;

  constructor(private readonly api: Deployment) {
    const visits = [this.register, this.useMiniApp, this.useMiniApp, this.createKey, this.uploadAvatar];
    this.callers = visits.map(async (visit) => {
      while (!this.isStopped) await visit.call(this);
    });
  }

  /** Goes at full speed for `count` more writes, and returns with others in flight. */
  async rush(count = 15) {
    const goal = this.acknowledged + count;
    this.isRushing = true;
    await eventually(() => this.acknowledged >= goal, 'writes to succeed');
    this.isRushing = false;
  }

  async stop() {
    this.isStopped = true;
    await Promise.all(this.callers);
  }

  failuresOtherThan(...expected: string[]) {
    return this.failures.filter((failure) => !expected.includes(failure));
  }

  /** Lists every promise that was not kept. */
  async audit() {
    const broken: string[] = [];
    for (const [write, isKept] of this.writes) if (!(await isKept())) broken.push(`lost ${write}`);
    for (const { id } of await this.api.sql(HALF_MADE_ACCOUNTS)) broken.push(`half-made account ${id}`);
    const doubled = 'SELECT name FROM api_keys GROUP BY name HAVING count(*) > 1';
    for (const { name } of await this.api.sql(doubled)) broken.push(`made the key ${name} twice`);

    // An account whose 201 never reached its caller is owed its mail too.
    const accounts = await this.api.sql(
      "SELECT email FROM users WHERE role = 'member' AND email IS NOT NULL",
    );
    const owed = [...this.mails, ...accounts.map(({ email }) => ({ to: email, subject: /Confirm/ }))];
    const queued = "SELECT FROM graphile_worker.jobs WHERE task_identifier = 'send-mail'";
    // The waits between a mail's tries grow quickly.
    await eventually(async () => (await this.api.sql(queued)).length === 0, 'the mail queue to empty', 120);
    for (const { to, subject } of owed)
      if (!this.api.inbox.to(to).some((mail) => subject.test(mail.subject)))
        broken.push(`no ${subject} mail to ${to}`);

    const kinds = new Set([...this.writes.keys()].map((write) => write.split(' ')[0]));
    expect([...kinds].sort()).toEqual(['account', 'avatar', 'key', 'name', 'session', 'sign-out']);
    expect(this.mails).not.toEqual([]);
    return broken;
  }

  private async register() {
    const [client, email] = [this.api.client(), newAddress()];
    const account = await this.attempt(() => client.post('/auth/register', { email, password: PASSWORD }));
    if (!account) return;
    this.writes.set(`account ${email}`, async () => (await this.read(account.data.id))?.email === email);
    if (await this.attempt(() => client.post('/requests', { type: 'passwordreset', email })))
      this.mails.push({ to: email, subject: /Reset/ });
  }

  private async useMiniApp() {
    const [member, name] = [await this.newcomer(), unique()];
    if (!member) return;
    if (await this.attempt(() => member.patch('/users/me', { name })))
      this.writes.set(`name ${member.id}`, async () => (await this.read(member.id))?.name === name);
    this.writes.delete(`session ${member.id}`);
    if (await this.attempt(() => member.post('/auth/logout')))
      this.writes.set(`sign-out ${member.id}`, async () => (await member.get('/users/me')).status === 401);
  }

  /** Retries once under the same Idempotency-Key, as a client would. */
  private async createKey() {
    const [member, name] = [await this.newcomer(), unique()];
    if (!member) return;
    const create = () =>
      member.with({ 'idempotency-key': name }).post('/api-keys', { name, scopes: ['profile:read'] });
    const reply = (await this.attempt(create)) ?? (await this.attempt(create));
    if (!reply) return;
    const script = member.withToken(reply.data.key);
    this.writes.set(`key ${name}`, async () => (await script.get('/users/me')).status === 200);
  }

  private async uploadAvatar() {
    const [member, bytes] = [await this.newcomer(), await picture(64, 64).png().toBuffer()];
    const reply = member && (await this.attempt(() => setAvatar(member, bytes)));
    if (reply)
      this.writes.set(`avatar ${member.id}`, async () => (await follow(reply.data.avatar)).status === 200);
  }

  private async newcomer() {
    const reply = await this.attempt(() => tryWechat(this.api, { openid: unique('o') }));
    if (!reply) return undefined;
    const member = Object.assign(this.api.client().withToken(reply.data.token), { id: reply.data.user.id });
    this.writes.set(`session ${member.id}`, async () => (await member.get('/users/me')).status === 200);
    return member;
  }

  private async read(id: string) {
    return (await (await (this.admin ??= this.api.admin())).get(`/accounts/${id}`)).data;
  }

  /** The reply, if it is a success. */
  private async attempt(call: () => Promise<Reply>) {
    for (let waited = 0; waited < PAUSE && !this.isRushing; waited += 20) await sleep(20);
    try {
      const reply = await call();
      if (reply.status < 300) {
        this.acknowledged++;
        return reply;
      }
      this.failures.push(verdict(reply));
    } catch (error: any) {
      // The client throws on whatever openapi.json does not list, which includes nginx's own page.
      this.failures.push(error.message.includes('answered 502') ? '502' : error.message);
    }
    return undefined;
  }
}

/** Stops the load however `disturb` ends, and returns it for its audit. */
export async function underLoad(api: Deployment, disturb: (load: Load) => Promise<void>) {
  const load = new Load(api);
  try {
    await load.rush();
    await disturb(load);
    await load.rush(40);
  } finally {
    await load.stop();
  }
  return load;
}
