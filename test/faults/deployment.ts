import { FacebookStandIn } from '../../src/sandbox/facebook/facebook-stand-in';
import { WechatStandIn } from '../../src/sandbox/wechat/wechat-stand-in';
import { Client } from '../support/client';
import { DebianPostgres } from '../support/debian-postgres';
import { freePort } from '../support/resources';
import { useBucket } from '../support/s3-bucket';
import { SmtpInbox } from '../support/smtp-inbox';
import { ADMIN, TestServer } from '../support/test-server';
import { launch, type Program } from '../system/processes';
import { query } from './database';
import { Redis, startNginx } from './services';

/** One server process, which comes back on the same port. */
export class Copy {
  program!: Program;

  constructor(
    readonly port: number,
    private readonly settings,
  ) {}

  get url() {
    return `http://127.0.0.1:${this.port}`;
  }

  /** The same caller, but straight to this copy. */
  as(client: Client) {
    return new Client(this.url, client.headers);
  }

  async start(overrides = {}) {
    this.program = (await launch({ ...this.settings, PORT: `${this.port}`, ...overrides })).keep();
    await this.program.prints('is ready at');
  }
}

/** Two copies behind nginx, and all that they share. Its `url` is nginx's. */
export class Deployment extends TestServer {
  readonly postgres = new DebianPostgres();
  readonly redis = new Redis();
  readonly inbox = new SmtpInbox();
  databaseUrl!: string;
  one!: Copy;
  two!: Copy;
  nginx?: Program;

  get copies() {
    return [this.one, this.two];
  }

  /** The copies start at the same moment, on an empty database. */
  override async start(overrides = {}) {
    await Promise.all([this.postgres, this.redis, this.inbox].map((service) => service.start()));
    this.wechat = await WechatStandIn.start();
    this.facebook = await FacebookStandIn.start();
    this.databaseUrl = await this.postgres.createDatabase();
    const port = await freePort();
    this.url = `http://127.0.0.1:${port}`;
    const copy = async (SERVER_NAME) =>
      new Copy(await freePort(), {
        SERVER_NAME,
        DATABASE_URL: this.databaseUrl,
        APP_SECRET: 'shared-by-the-replicas-of-this-test',
        PUBLIC_URL: this.url,
        TRUST_PROXY: 'loopback',
        ADMIN_EMAIL: ADMIN.login,
        ADMIN_PASSWORD: ADMIN.password,
        RATE_LIMIT: '1000000',
        ...this.redis.settings,
        ...this.inbox.settings,
        ...this.wechat.settings,
        ...overrides,
      });
    [this.one, this.two] = [await copy('one'), await copy('two')];
    this.nginx = await startNginx(port, [this.one.port, this.two.port]);
    await Promise.all([this.one.start(), this.two.start()]);
    return this;
  }

  override async stop() {
    for (const program of [this.nginx, this.one?.program, this.two?.program]) await program?.stop('SIGKILL');
    await Promise.all([this.postgres.remove(), this.redis.stop(), this.inbox.stop()]);
    await super.stop();
  }

  override sql(text: string, parameters?: unknown[]) {
    return query(this.databaseUrl, text, parameters);
  }
}

/** A deployment for the whole file. */
export function useDeployment(settings = {}) {
  const deployment = new Deployment();
  const bucket = useBucket();
  beforeAll(() => deployment.start({ ...bucket, ...settings }));
  afterAll(() => deployment.stop());
  return deployment;
}
