import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventually, unique } from '../support/resources';
import { Program, PROJECT } from '../system/processes';

const recipes = readFileSync(join(PROJECT, 'docs/partner-recipes.md'), 'utf8');
const recipe = (heading: string) => /```\w+\n(.*?)```/s.exec(recipes.split(`\n## ${heading}`)[1]!)![1]!;

type Given = Record<'ISSUER' | 'SITE' | 'CLIENT_ID' | 'CLIENT_SECRET', string>;

function expressSite(given: Given, routes: string) {
  const source = `
    import express from 'express';
    import session from 'express-session';
    const { ISSUER, SITE, CLIENT_ID, CLIENT_SECRET } = process.env;
    const app = express().use(session({ secret: '${unique()}', resave: false, saveUninitialized: false }));
    ${routes}
    app.listen(new URL(SITE).port, '127.0.0.1', () => console.log('Listening'));`;
  const options = { cwd: PROJECT, env: given };
  return new Program(process.execPath, ['--input-type=module', '--eval', source], options).prints(
    'Listening',
  );
}

export const passportSite = (strategy: string) => (given: Given) => expressSite(given, recipe(strategy));

/** `/` shows the session, with the `sub` of the last sign-in. */
export const authJsSite = (given: Given) =>
  expressSite(
    given,
    `import { Auth } from '@auth/core';
    ${recipe('Auth.js')}
    let sub;
    const events = { signIn: ({ account }) => void (sub = account.providerAccountId) };
    const config = { providers: [uclcssa], basePath: '/auth', secret: '${unique()}', trustHost: true, events };
    app.all('/auth/*rest', express.raw({ type: '*/*' }), async ({ url, method, headers, body }, response) => {
      const reply = await Auth(new Request(SITE + url, { method, headers, body }), config);
      response.writeHead(reply.status, [...reply.headers].flat()).end(await reply.text());
    });
    app.get('/', async ({ headers }, response) => {
      const { user } = await (await Auth(new Request(SITE + '/auth/session', { headers }), config)).json();
      response.json({ sub, email: user.email });
    });`,
  );

export function singlePageSite(given: Given) {
  const { ISSUER, SITE, CLIENT_ID } = given;
  const page = `<!doctype html><script src="/oidc-client-ts.js"></script><body><script type="module">
    const [{ UserManager }, { ISSUER, SITE, CLIENT_ID }] = [oidc, ${JSON.stringify({ ISSUER, SITE, CLIENT_ID })}];
    ${recipe('oidc-client-ts')}
    if (user) {
      document.body.innerHTML = '<output></output><button>Leave</button>';
      document.querySelector('output').textContent = JSON.stringify(user);
      document.querySelector('button').onclick = signOut;
    }
  </script>`;
  return expressSite(
    given,
    `app.use(express.static('node_modules/oidc-client-ts/dist/browser'));
    app.get(['/', '/callback'], (_, response) => response.send(${JSON.stringify(page)}));`,
  );
}

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** `/private/page` repeats two claims in its headers. */
export async function apacheSite(given: Given) {
  // Not a scratch folder, which Apache's unprivileged workers could not read.
  const folder = mkdtempSync(join(tmpdir(), 'uclcssa-apache-'));
  folders.push(folder);
  chmodSync(folder, 0o755);
  mkdirSync(join(folder, 'private'));
  writeFileSync(join(folder, 'private/page'), 'For members');
  const modules = ['mpm_event', 'authn_core', 'authz_core', 'authz_user', 'headers', 'auth_openidc'];
  writeFileSync(
    join(folder, 'apache.conf'),
    `${modules.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join('\n')}
    ServerName 127.0.0.1
    Listen ${new URL(given.SITE).host}
    User www-data
    Group www-data
    PidFile apache.pid
    DefaultRuntimeDir .
    ErrorLog error.log
    DocumentRoot ${folder}
    Header set Sub %{OIDC_CLAIM_sub}e env=OIDC_CLAIM_sub
    Header set Email %{OIDC_CLAIM_email}e env=OIDC_CLAIM_email
    ${recipe('Apache')}`,
  );
  // In a process group of its own, since it signals the whole group when it stops.
  const apache = new Program('/usr/sbin/apache2', ['-d', folder, '-f', 'apache.conf', '-DFOREGROUND'], {
    env: { ...given, PASSPHRASE: unique() },
    detached: true,
  });
  await eventually(async () => apache.ended || (await fetch(given.SITE).catch(() => null)), 'Apache');
  if (apache.ended) throw new Error(`Apache did not start: ${apache.output}`);
}
