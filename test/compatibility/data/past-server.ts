import { join } from 'node:path';
import { TOTP } from 'otpauth';
import { FacebookStandIn } from '../../../src/sandbox/facebook/facebook-stand-in';
import { WechatStandIn } from '../../../src/sandbox/wechat/wechat-stand-in';
import { Client } from '../../support/client';
import { PASSWORD } from '../../support/resources';
import { SmtpInbox } from '../../support/smtp-inbox';
import { launch, type Program } from '../../system/processes';
import { query, setClock } from './database';
import { FEED_ORIGIN } from './feed';

export const ADMIN = 'first.officer@example.org';

/**
 * A built server that believes it is `time`. Expiries are signed into tokens and sealed into payloads,
 * so it is the clock that has to move, not the stored times.
 */
export class PastServer {
  url!: string;
  wechat!: WechatStandIn;
  readonly inbox = new SmtpInbox();
  private facebook!: FacebookStandIn;
  private program?: Program;
  private database!: string;
  private shift = 0;

  async start(project: string, time: string, settings: { DATABASE_URL: string; DATA_DIR: string }) {
    [this.wechat, this.facebook] = [await WechatStandIn.start(), await FacebookStandIn.start()];
    await this.inbox.start();
    this.database = settings.DATABASE_URL;
    this.shift = await setClock(this.database, time);
    const environment = {
      ...{ ...this.wechat.settings, ...this.facebook.settings, ...this.inbox.settings, ...settings },
      ADMIN_EMAIL: ADMIN,
      ADMIN_PASSWORD: PASSWORD,
      TIMETABLE_FEED_ORIGINS: FEED_ORIGIN,
      TIMETABLE_MAX_AGE: '30',
      NODE_OPTIONS: `--require ${JSON.stringify(join(__dirname, 'shift-date.js'))}`,
      CLOCK_SHIFT: `${this.shift}`,
    };
    const program = (await launch(environment, { project })).keep();
    [this.program, this.url] = [program, program.client.url];
    await program.prints('is ready at');
  }

  async stop() {
    await this.program?.stop();
    await Promise.all([this.wechat?.close(), this.facebook?.close(), this.inbox.stop()]);
  }

  now = () => new Date(Date.now() + this.shift);
  sql = (text: string) => query(this.database, text);
  client = (headers = {}) => new Client(this.url, headers);
  as = ({ token }) => this.client().withToken(token);
  otpOf = (secret: string) => new TOTP({ secret }).generate({ timestamp: +this.now() });

  signIn = (login: string, more = {}) =>
    this.client().post('/auth/login', { login, password: PASSWORD, ...more });
  signInWithWechat = (person) => this.client().post('/auth/wechat', { code: this.wechat.issueCode(person) });

  /** Posts to an OAuth2 endpoint as a confidential client. */
  oauth = ({ id, secret }, endpoint: string, form: Record<string, string>) =>
    this.client().post(
      `/oauth/${endpoint}`,
      new URLSearchParams({ client_id: id, client_secret: secret, ...form }),
    );

  /** Without the server's address, whose port differs in each run. */
  portable = (value) => JSON.parse(JSON.stringify(value).replaceAll(this.url, ''));
}
