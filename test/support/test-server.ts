import { DataSource } from 'typeorm';
import { Settings } from '../../src/platform/config/settings';
import { createLog } from '../../src/platform/logging/log';
import { FacebookStandIn } from '../../src/sandbox/facebook/facebook-stand-in';
import { UclStandIn } from '../../src/sandbox/ucl/ucl-stand-in';
import { WechatStandIn } from '../../src/sandbox/wechat/wechat-stand-in';
import { type Server, startServer } from '../../src/server';
import { Client } from './client';
import { createDatabase, freePort, PASSWORD, scratchFolder, unique } from './resources';

export { PASSWORD };
export const ADMIN = { login: 'first.officer@example.org', password: 'Portico-Steps-77' };

type Environment = Record<string, string | undefined>;

/** The production application on a loopback port, with its own database and its own stand-ins. */
export class TestServer {
  url!: string;
  server!: Server;
  wechat!: WechatStandIn;
  facebook!: FacebookStandIn;
  ucl!: UclStandIn;
  /** Pass it to another server's `start` for a replica, or for a restart. */
  environment!: Environment;
  readonly logLines: string[] = [];

  /** Passkeys need `localhost`, since browsers refuse them on an IP address. */
  constructor(private readonly hostname = '127.0.0.1') {}

  /** The settings that turn on WeChat's web sign-ins and Facebook, which are otherwise off. */
  get providerSettings() {
    return { ...this.wechat.webSettings, ...this.facebook.settings };
  }

  async start(environment: Environment | ((server: TestServer) => Environment) = {}) {
    this.wechat ??= await WechatStandIn.start();
    this.facebook ??= await FacebookStandIn.start();
    this.ucl ??= await UclStandIn.start();
    const overrides = typeof environment === 'function' ? environment(this) : environment;
    this.environment = {
      DATABASE_URL: overrides.DATABASE_URL ?? (await createDatabase('TEMPLATE migrated')),
      DATA_DIR: scratchFolder(),
      ADMIN_EMAIL: ADMIN.login,
      ADMIN_PASSWORD: ADMIN.password,
      RATE_LIMIT: '1000000',
      ...this.wechat.settings,
      ...this.facebook.urlSettings,
      ...this.ucl.urlSettings,
      ...overrides,
    };
    const port = await freePort();
    const log = createLog('info', { write: (line) => this.logLines.push(line) });
    this.url = `http://${this.hostname}:${port}`;
    const place = { PORT: `${port}`, PUBLIC_URL: this.hostname === 'localhost' ? this.url : undefined };
    this.server = await startServer(new Settings({ ...place, ...this.environment }), { log });
    this.ucl.api.callbackUrl = `${this.url}/auth/callback/ucl`;
    this.wechat.pushes.url = `${this.url}/wechat/push`;
    return this;
  }

  async restart(overrides: Environment = {}) {
    await this.server.close();
    await this.start({ ...this.environment, ...overrides });
  }

  async stop() {
    await this.server?.close();
    await this.wechat?.close();
    await this.facebook?.close();
    await this.ucl?.close();
  }

  /** For ageing rows and for looking at what is stored. Behaviour is tested through HTTP. */
  sql(query: string, parameters?: unknown[]) {
    return this.server.app.get(DataSource).query(query, parameters);
  }

  /** An anonymous client with an Application-Id of its own. */
  client(headers = {}) {
    return new Client(this.url, headers);
  }

  async signIn(login: string, password = PASSWORD) {
    const client = this.client();
    const { data, text } = await client.post('/auth/login', { login, password });
    if (!data) throw new Error(`Could not sign in: ${text}`);
    return Object.assign(client.withToken(data.token), {
      token: data.token,
      id: data.user.id,
      email: data.user.email,
    });
  }

  /** A new member, signed in. */
  async member(fields = {}) {
    const account = { email: `${unique()}@example.org`, password: PASSWORD, ...fields };
    const { status, text } = await this.client().post('/auth/register', account);
    if (status !== 201) throw new Error(`Could not register: ${text}`);
    return this.signIn(account.email, account.password);
  }

  async withRole(role: string, fields = {}) {
    const member = await this.member(fields);
    await this.sql('UPDATE users SET role = $2 WHERE id = $1', [member.id, role]);
    return member;
  }

  admin() {
    return this.signIn(ADMIN.login, ADMIN.password);
  }
}

/** A server for the enclosing `describe`, or the whole file. */
export function useServer(environment: Parameters<TestServer['start']>[0] = {}, hostname?: string) {
  const server = new TestServer(hostname);
  beforeAll(() => server.start(environment));
  afterAll(() => server.stop());
  return server;
}
