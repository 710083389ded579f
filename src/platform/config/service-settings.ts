import { baseUrl, isLoopback, matching, text } from './parsers';
import type { SettingReader } from './setting-reader';

/** Tencent COS, Aliyun OSS, Huawei OBS and Volcengine TOS refuse a bucket in the path. */
const WANTS_BUCKET_IN_HOST = /\.(?:myqcloud|aliyuncs|myhuaweicloud|volces)\.com$/;

export interface Bucket {
  /** Keys are appended to this. */
  readonly url: string;
  readonly region: string;
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
}

export interface SmtpOAuth {
  readonly tokenUrl: string;
  readonly clientId: string;
  readonly clientSecret: string;
  /** Without one, the application signs in as itself. */
  readonly refreshToken?: string;
  readonly scope?: string;
}

export function readBucket(env: SettingReader, prefix = ''): Bucket | undefined {
  const region =
    env.read(`${prefix}S3_REGION`, matching(/^[\w-]+$/, 'a region such as eu-west-2')) ?? 'us-east-1';
  const endpoint = env.read(`${prefix}S3_ENDPOINT`, baseUrl);
  const name = env.read(`${prefix}S3_BUCKET`, matching(/^[a-z\d][a-z\d.-]+$/, 'a bucket name'));
  if (!env.allOrNone(`${prefix}S3_BUCKET`, `${prefix}S3_ACCESS_KEY_ID`, `${prefix}S3_SECRET_ACCESS_KEY`))
    return undefined;
  return {
    url: bucketUrl(endpoint ?? `https://s3.${region}.amazonaws.com`, name ?? ''),
    region,
    accessKeyId: env.read(`${prefix}S3_ACCESS_KEY_ID`, text) ?? '',
    secretAccessKey: env.read(`${prefix}S3_SECRET_ACCESS_KEY`, text) ?? '',
  };
}

/** Most servers take the bucket in the path. For any other, the endpoint can have it in its host name. */
function bucketUrl(endpoint: string, name: string): string {
  const { hostname } = new URL(endpoint);
  if (hostname.startsWith(`${name}.`)) return endpoint;
  return WANTS_BUCKET_IN_HOST.test(hostname) ? endpoint.replace('://', `://${name}.`) : `${endpoint}/${name}`;
}

export function readSmtpOAuth(env: SettingReader, smtpUrl?: string): SmtpOAuth | undefined {
  const oauth = {
    tokenUrl: env.read('SMTP_OAUTH_TOKEN_URL', tokenUrl) ?? '',
    clientId: env.read('SMTP_OAUTH_CLIENT_ID', text) ?? '',
    clientSecret: env.read('SMTP_OAUTH_CLIENT_SECRET', text) ?? '',
    refreshToken: env.read('SMTP_OAUTH_REFRESH_TOKEN', text),
    scope: env.read('SMTP_OAUTH_SCOPE', text),
  };
  if (!env.allOrNone('SMTP_OAUTH_TOKEN_URL', 'SMTP_OAUTH_CLIENT_ID', 'SMTP_OAUTH_CLIENT_SECRET')) {
    if (oauth.refreshToken) env.reject('SMTP_OAUTH_CLIENT_ID', 'is needed with SMTP_OAUTH_REFRESH_TOKEN');
    return undefined;
  }
  if (smtpUrl ? !new URL(smtpUrl).username : !env.isSet('SMTP_URL'))
    env.reject('SMTP_URL', 'must name the mailbox for OAuth2, as in smtp://club%40example.org@host:587');
  return oauth;
}

function tokenUrl(value: string): string {
  const { protocol, hostname, href } = new URL(baseUrl(value));
  if (protocol === 'http:' && !isLoopback(hostname))
    throw new Error('must be https unless it is a loopback address');
  return href;
}
