import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { OperatorError } from '../errors/operator-error';
import { parseEnvFile } from './env-file';
import { Settings } from './settings';

const seed = 1826;
const projectFile = (path) => readFileSync(join(__dirname, '../../..', path), 'utf8');
const example = parseEnvFile(Buffer.from(projectFile('.env.example').replace(/^# (?=[A-Z\d_]+=)/gm, '')));

/** Every name that Settings asks for, with its optional features off and with them on. */
const NAMES = (() => {
  const names = new Set<string>();
  for (const value of [undefined, 'x']) {
    refusal(new Proxy({}, { get: (_target, name: string) => names.add(name) && value }));
  }
  return [...names].sort();
})();

function refusal(environment) {
  try {
    new Settings(environment);
    return '';
  } catch (error) {
    if (error instanceof OperatorError) return error.message;
    throw error;
  }
}

const blamed = (environment) => refusal(environment).match(/(?<=^ {2})\w+/gm) ?? [];

test('nothing is required', () => {
  expect(new Settings({})).toMatchObject({
    host: '127.0.0.1',
    port: 3000,
    publicUrl: 'http://127.0.0.1:3000',
    isHttps: false,
    trustProxy: false,
    corsOrigins: [],
    rateLimit: 1000,
    dataDir: resolve('data'),
    directoryAccess: 'members',
    miniProgram: undefined,
    sandbox: false,
  });
});

test('a blank setting counts as absent', () => {
  expect(new Settings(Object.fromEntries(NAMES.map((name) => [name, ' '])))).toEqual(new Settings({}));
});

test.each([
  [{ HOST: '::1', PORT: ' 80 ' }, { publicUrl: 'http://[::1]:80' }],
  [{ PUBLIC_URL: 'HTTPS://Example.org:443/api/' }, { publicUrl: 'https://example.org/api', isHttps: true }],
  [{ TRUST_PROXY: '2' }, { trustProxy: 2 }],
  [{ TRUST_PROXY: 'loopback, 10.0.0.0/8 ::1' }, { trustProxy: ['loopback', '10.0.0.0/8', '::1'] }],
  [{ CORS_ORIGINS: 'https://a.example/,' }, { corsOrigins: ['https://a.example'] }],
  [{ LEGACY_WRAPPERS: 'False' }, { legacyWrappers: false }],
  [{ LEGACY_WRAPPERS: '1' }, { legacyWrappers: true }],
  [{ DATA_DIR: '~/accounts' }, { dataDir: join(homedir(), 'accounts') }],
  [{ WECHAT_APP_ID: 'wx1', WECHAT_APP_SECRET: 's' }, { miniProgram: { appId: 'wx1', secret: 's' } }],
])('reads %j', (environment, expected) => {
  expect(new Settings(environment)).toMatchObject(expected);
});

test.each([
  [undefined, 'https://s3.us-east-1.amazonaws.com/club'],
  ['https://s3.example.org', 'https://s3.example.org/club'],
  ['https://club.s3.example.org', 'https://club.s3.example.org'],
  ['https://cos.ap-shanghai.myqcloud.com', 'https://club.cos.ap-shanghai.myqcloud.com'],
  ['https://club.cos.ap-shanghai.myqcloud.com', 'https://club.cos.ap-shanghai.myqcloud.com'],
  ['https://oss-cn-hangzhou.aliyuncs.com/', 'https://club.oss-cn-hangzhou.aliyuncs.com'],
])('at %s the bucket is %s', (S3_ENDPOINT, url) => {
  const keys = { S3_ACCESS_KEY_ID: 'k', S3_SECRET_ACCESS_KEY: 's' };
  expect(new Settings({ S3_ENDPOINT, S3_BUCKET: 'club', ...keys }).bucket).toMatchObject({ url });
});

const OAUTH = {
  SMTP_URL: 'smtp://club@example.org',
  SMTP_OAUTH_TOKEN_URL: 'https://example.org/token',
  SMTP_OAUTH_CLIENT_ID: 'c',
  SMTP_OAUTH_CLIENT_SECRET: 's',
};

test.each([
  [{ HOST: '0.0.0.0' }, 'PUBLIC_URL'],
  [{ PUBLIC_URL: 'http://127.0.0.1.example.org' }, 'PUBLIC_URL'],
  [{ PUBLIC_URL: 'https://example.org/?a=1' }, 'PUBLIC_URL'],
  [{ WECHAT_APP_ID: 'wx1' }, 'WECHAT_APP_SECRET'],
  [{ ...OAUTH, SMTP_URL: undefined }, 'SMTP_URL'],
  [{ ...OAUTH, SMTP_URL: 'smtp://example.org' }, 'SMTP_URL'],
  [{ ...OAUTH, SMTP_OAUTH_TOKEN_URL: 'http://example.org/token' }, 'SMTP_OAUTH_TOKEN_URL'],
  [{ SMTP_OAUTH_REFRESH_TOKEN: 'r' }, 'SMTP_OAUTH_CLIENT_ID'],
])('for %j it blames %s', (environment, name) => {
  expect(blamed(environment)).toEqual([name]);
});

test('any mix of bad settings is named in full, and no value is repeated', () => {
  const bad = Object.entries({
    HOST: 'localhost:3000',
    PORT: '65536',
    PUBLIC_URL: 'api.example.org',
    TRUST_PROXY: '10.0.0.0/33',
    CORS_ORIGINS: 'https://example.org/page',
    LEGACY_WRAPPERS: 'perhaps',
    SERVER_NAME: 'two words',
    LOG_LEVEL: 'loud',
    RATE_LIMIT: '1e3',
    DATABASE_URL: 'mysql://user:hunter2@db',
    REDIS_URL: 'cache:6379',
    APP_SECRET: 'hunter2',
    ADMIN_EMAIL: 'nobody',
    DIRECTORY_ACCESS: 'everyone',
  });
  fc.assert(
    fc.property(fc.subarray(bad), (chosen) => {
      const environment = Object.fromEntries(chosen);
      expect(blamed(environment).sort()).toEqual(Object.keys(environment).sort());
      for (const [, value] of chosen) expect(refusal(environment)).not.toContain(value);
    }),
    { seed },
  );
});

test('any text is either accepted or refused by the name of a setting', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.webUrl(), fc.ipV6(), fc.integer().map(String));
  fc.assert(
    fc.property(fc.dictionary(fc.constantFrom(...NAMES), text), (environment) => {
      expect(NAMES).toEqual(expect.arrayContaining(blamed(environment)));
      expect(refusal(environment)).toMatch(/^$|^Bad settings:(?:\n {2}\w+ .+\.)+$/);
    }),
    { seed, numRuns: 500 },
  );
});

test('.env.example names exactly the settings, with values that are accepted', () => {
  expect(Object.keys(example).sort()).toEqual(NAMES);
  expect(refusal(example)).toBe('');
});

test('docs/settings.md names exactly the settings', () => {
  const firstCells = projectFile('docs/settings.md').match(/^\|[^|]+/gm)!;
  expect(firstCells.flatMap((cell) => cell.match(/(?<=`)[A-Z][A-Z\d_]+(?=`)/g) ?? []).sort()).toEqual(NAMES);
});
