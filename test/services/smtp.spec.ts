import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { checkMail } from '../../src/operations/doctor/check-mail';
import { Settings } from '../../src/platform/config/settings';
import { MailTransport } from '../../src/platform/mail/mail-transport';
import { fails, passes } from '../support/findings';
import { eventually, freePort, unique } from '../support/resources';
import { doctor, examine, privateCertificate } from './steps';

const { authority, cert, key } = privateCertificate();
const USER = 'club%40example.org';
/** Loopback, spelt in a way that the server takes for another machine. */
const ELSEWHERE = '[::ffff:127.0.0.1]';

const tokens = new Set<string>();
const servers: any[] = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => new Promise((done) => server.close(done)))));

async function listen(server) {
  const port = await freePort();
  servers.push(server);
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return port;
}

async function provider(options = {}) {
  const logins: { secret?: string; isSecure: boolean }[] = [];
  const recipients: string[] = [];
  const server = new SMTPServer({
    ...{ cert, key, disableReverseLookup: true, closeTimeout: 100, allowInsecureAuth: true },
    authMethods: ['PLAIN', 'XOAUTH2'],
    onAuth({ username, password, accessToken }, { secure }, done) {
      logins.push({ secret: password ?? accessToken, isSecure: secure });
      const isRight = username === 'club@example.org' && (password === 'p@ss' || tokens.has(accessToken!));
      done(isRight ? null : new Error('5.7.3 Authentication unsuccessful'), { user: username });
    },
    onData: (stream, { envelope }, done) =>
      stream.resume().on('end', () => {
        recipients.push(envelope.rcptTo[0]!.address);
        done();
      }),
    ...options,
  });
  const hangUp = () => server.connections.forEach((connection) => connection.send(421, 'Token expired'));
  return { logins, recipients, hangUp, port: await listen(server.on('error', () => undefined)) };
}

describe('a password', () => {
  it.each(['smtp', 'smtps'])('goes over %s:// only once the certificate is trusted', async (scheme) => {
    const { port, logins, recipients } = await provider({ secure: scheme === 'smtps' });
    const SMTP_URL = `${scheme}://${USER}:p%40ss@127.0.0.1:${port}`;
    expect(await examine(checkMail, { SMTP_URL })).toEqual(fails('certificate', 'NODE_EXTRA_CA_CERTS'));
    expect(logins).toEqual([]);
    expect(
      await doctor({ SMTP_URL, NODE_EXTRA_CA_CERTS: authority }, '--mail-to', 'chair@example.org'),
    ).toMatch(/^ok +Mail/m);
    expect(logins).toContainEqual({ secret: 'p@ss', isSecure: true });
    expect(recipients).toEqual(['chair@example.org']);
  });

  it('is not sent to another machine that offers no STARTTLS', async () => {
    const { port, logins } = await provider({ disabledCommands: ['STARTTLS'] });
    const SMTP_URL = `smtp://${USER}:p%40ss@${ELSEWHERE}:${port}`;
    expect(await examine(checkMail, { SMTP_URL })).toEqual(fails('STARTTLS', 'requireTLS=false'));
    await expect(send(new MailTransport(new Settings({ SMTP_URL })))).rejects.toThrow('STARTTLS');
    expect(logins).toEqual([]);
  });

  it.each([
    `${USER}:p%40ss@127.0.0.1:PORT`,
    `${USER}:p%40ss@${ELSEWHERE}:PORT?requireTLS=false`,
    `${USER}:p%40ss@${ELSEWHERE}:PORT?ignoreTLS=true`,
    `${ELSEWHERE}:PORT`,
  ])('or the lack of one needs no TLS in smtp://%s', async (rest) => {
    const { port } = await provider({ disabledCommands: ['STARTTLS'], authOptional: true });
    const SMTP_URL = `smtp://${rest.replace('PORT', `${port}`)}`;
    expect(await examine(checkMail, { SMTP_URL }, 'chair@example.org')).toEqual(passes('took a mail'));
  });
});

test('doctor hangs up after its test mail', async () => {
  let closed = 0;
  const onClose = () => closed++;
  const { port } = await provider({ disabledCommands: ['STARTTLS'], authOptional: true, onClose });
  const SMTP_URL = `smtp://127.0.0.1:${port}`;
  expect(await examine(checkMail, { SMTP_URL }, 'chair@example.org')).toEqual(passes('took a mail'));
  // One connection checks the login, and one carries the mail.
  // The wait is shorter than the idle time after which the second would close by itself.
  expect(await eventually(() => closed === 2, 'both to close', 15)).toBe(true);
});

const send = (transport: MailTransport) =>
  transport.deliver({ id: unique(), to: 'chair@example.org', subject: 'Hello', text: '你好', html: '你好' });

describe.each([
  [
    'client credentials',
    {},
    { grant_type: 'client_credentials', scope: 'https://outlook.office365.com/.default' },
  ],
  [
    'a refresh token',
    { SMTP_OAUTH_REFRESH_TOKEN: '1//lasting' },
    { grant_type: 'refresh_token', refresh_token: '1//lasting' },
  ],
])('OAuth2 with %s', (_, extra, grant) => {
  const SECRET = 'a~secret+with&signs';

  async function setUp({ lifetime = 3600, query = '', disabledCommands = ['STARTTLS'] } = {}) {
    const asked: object[] = [];
    const endpoint = createServer(async (request, response) => {
      const form = Object.fromEntries(new URLSearchParams(await text(request)));
      const [token, isRight] = [unique(), form.client_secret === SECRET];
      asked.push(form);
      tokens.add(token);
      response
        .writeHead(isRight ? 200 : 401, { 'content-type': 'application/json', connection: 'close' })
        .end(
          JSON.stringify(
            isRight ? { access_token: token, expires_in: lifetime } : { error: 'invalid_client' },
          ),
        );
    });
    const smtp = await provider({ disabledCommands });
    const environment = {
      SMTP_URL: `smtp://${USER}@127.0.0.1:${smtp.port}${query}`,
      SMTP_OAUTH_TOKEN_URL: `http://127.0.0.1:${await listen(endpoint)}/token`,
      SMTP_OAUTH_CLIENT_ID: 'club',
      SMTP_OAUTH_CLIENT_SECRET: SECRET,
      ...extra,
    };
    return { ...smtp, asked, environment, transport: new MailTransport(new Settings(environment)) };
  }

  it('sends one mail after another with one token', async () => {
    const { transport, asked, recipients } = await setUp();
    for (let sent = 0; sent < 3; sent++) await send(transport);
    expect(asked).toEqual([{ client_id: 'club', client_secret: SECRET, ...grant }]);
    expect(recipients).toHaveLength(3);
  });

  it('signs in with a new token once the provider has withdrawn the old one and hung up', async () => {
    const { transport, logins, recipients, hangUp } = await setUp();
    await send(transport);
    tokens.clear();
    hangUp();
    // A mail that meets the closing connection fails, and is then the job queue's to try again.
    await send(transport).catch(() => send(transport));
    expect(recipients).toHaveLength(2);
    expect(logins[1]!.secret).not.toBe(logins[0]!.secret);
  });

  describe('with a connection for each mail', () => {
    const query = '?pool=false';

    it('sends many mails with one token, and replaces a token that is withdrawn', async () => {
      const { transport, asked, recipients } = await setUp({ query });
      await Promise.all([send(transport), send(transport)]);
      await send(transport);
      expect(asked).toEqual([{ client_id: 'club', client_secret: SECRET, ...grant }]);
      tokens.clear();
      await expect(send(transport)).rejects.toThrow('5.7.3');
      await send(transport);
      expect([asked.length, recipients.length]).toEqual([2, 4]);
    });

    it('replaces a token that has expired', async () => {
      const { transport, logins } = await setUp({ query, lifetime: 0.001 });
      await send(transport);
      await send(transport);
      expect(logins[1]!.secret).not.toBe(logins[0]!.secret);
    });
  });

  it('signs in after STARTTLS', async () => {
    const { environment, logins } = await setUp({ disabledCommands: [] });
    expect(await doctor({ ...environment, NODE_EXTRA_CA_CERTS: authority })).toMatch(/^ok +Mail/m);
    expect(logins).toMatchObject([{ isSecure: true }]);
  });

  it('has a fix for a wrong secret and a dead endpoint, and repeats no secret', async () => {
    const { environment } = await setUp();
    const finding = await examine(checkMail, { ...environment, SMTP_OAUTH_CLIENT_SECRET: 'hunter2' });
    expect(finding).toEqual(fails('invalid_client', 'SMTP_OAUTH_'));
    expect(JSON.stringify(finding)).not.toContain('hunter2');
    const SMTP_OAUTH_TOKEN_URL = `http://127.0.0.1:${await freePort()}`;
    expect(await examine(checkMail, { ...environment, SMTP_OAUTH_TOKEN_URL })).toEqual(
      fails('ECONNREFUSED', 'SMTP_OAUTH_'),
    );
  });
});
