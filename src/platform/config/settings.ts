import { isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import type { Environment } from './env-file';
import { type MessageTemplate, messageTemplate } from './message-template';
import {
  baseUrl,
  colour,
  domain,
  flag,
  folder,
  host,
  integer,
  isLoopback,
  listOf,
  matching,
  oneOf,
  origin,
  proxies,
  secret,
  text,
  url,
} from './parsers';
import { type Bucket, readBucket, readSmtpOAuth, type SmtpOAuth } from './service-settings';
import { SettingReader } from './setting-reader';
import { type BackupSettings, readBackups, readRetention, type Retention } from './upkeep-settings';

const SENDER = /^(?:[^<>\r\n]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@]+@[^\s<>@]+)$/;
const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;

export interface OutsideApp {
  /** Of its settings' names. */
  readonly prefix: string;
  readonly appId: string;
  readonly secret: string;
}

/** Every setting, checked. docs/settings.md explains them. */
export class Settings {
  readonly host: string;
  readonly port: number;
  readonly publicUrl: string;
  readonly trustProxy: number | string[] | false;
  readonly corsOrigins: string[];
  readonly legacyWrappers: boolean;
  readonly outboundAllowedOrigins: string[];
  readonly serverName: string;
  readonly logLevel: (typeof LOG_LEVELS)[number];
  readonly rateLimit: number;
  readonly maxInFlight: number;
  readonly metricsToken?: string;
  readonly organisationName?: string;
  readonly organisationNameZh?: string;
  readonly logoFile?: string;
  readonly brandColour: string;
  readonly privacyUrl?: string;

  readonly dataDir: string;
  readonly databaseUrl?: string;
  readonly redisUrl?: string;
  readonly bucket?: Bucket;
  readonly backups: BackupSettings;
  readonly retention: Retention;

  readonly smtpUrl?: string;
  readonly smtpOAuth?: SmtpOAuth;
  readonly mailFrom: string;
  readonly appSecret?: string;
  readonly adminEmail?: string;
  readonly adminPassword?: string;
  readonly directoryAccess: 'members' | 'verified' | 'staff';
  readonly wechatApiUrl: string;
  readonly miniProgram?: OutsideApp;
  readonly wechatScanPage: string;
  readonly wechatEnvVersion: 'release' | 'trial' | 'develop';
  readonly wechatPush?: { readonly token: string; readonly key: string };
  readonly checksContent: boolean;
  readonly wechatTemplates: Readonly<Record<'decision' | 'reminder', MessageTemplate | undefined>>;
  readonly wechatMessagePage: string;
  readonly wechatOpenUrl: string;
  readonly wechatWebsite?: OutsideApp;
  readonly wechatServiceAccount?: OutsideApp;
  readonly facebook?: OutsideApp;
  readonly facebookUrl: string;
  readonly facebookGraphUrl: string;
  readonly staffNeedSecondFactor: boolean;
  readonly uclEmailDomains: string[];
  readonly timetableFeedOrigins: string[];
  /** In seconds. */
  readonly timetableMaxAge: number;
  readonly uclApi?: OutsideApp;
  readonly uclApiUrl: string;

  constructor(
    environment: Environment,
    /** Only the `sandbox` command turns this on. No variable can. */
    readonly sandbox = false,
  ) {
    const env = new SettingReader(environment);
    this.host = env.read('HOST', host) ?? '127.0.0.1';
    this.port = env.read('PORT', integer(1, 65_535)) ?? 3000;
    this.publicUrl = readPublicUrl(env, this.host, this.port);
    this.trustProxy = env.read('TRUST_PROXY', proxies) ?? false;
    this.corsOrigins = env.read('CORS_ORIGINS', listOf(origin)) ?? [];
    this.outboundAllowedOrigins = env.read('OUTBOUND_ALLOWED_ORIGINS', listOf(origin)) ?? [];
    this.legacyWrappers = env.read('LEGACY_WRAPPERS', flag) ?? false;
    this.serverName =
      env.read('SERVER_NAME', matching(/^[\w.-]{1,64}$/, 'at most 64 letters, digits, dots or hyphens')) ??
      hostname().replace(/[^\w.-]/g, '');
    this.logLevel = env.read('LOG_LEVEL', oneOf(LOG_LEVELS)) ?? 'info';
    this.rateLimit = env.read('RATE_LIMIT', integer(1, 1e12)) ?? 1000;
    this.maxInFlight = env.read('MAX_IN_FLIGHT', integer(1, 1e6)) ?? 1000;
    this.metricsToken = env.read(
      'METRICS_TOKEN',
      matching(/^[!-~]{32,}$/, 'at least 32 ASCII characters, with no space'),
    );
    const shortName = matching(/^[^\p{Cc}{}]{1,100}$/u, 'one line of at most 100 characters, with no braces');
    this.organisationName = env.read('ORGANISATION_NAME', shortName);
    this.organisationNameZh = env.read('ORGANISATION_NAME_ZH', shortName);
    this.logoFile = env.read('LOGO_FILE', folder);
    this.brandColour = env.read('BRAND_COLOUR', colour) ?? '#500778';
    this.privacyUrl = env.read('PRIVACY_URL', url('https', 'http'));

    this.dataDir = env.read('DATA_DIR', folder) ?? folder('data');
    this.databaseUrl = env.read('DATABASE_URL', matching(/^postgres(?:ql)?:\/\//, 'a postgres:// URL'));
    this.redisUrl = env.read('REDIS_URL', url('redis', 'rediss'));
    this.appSecret = env.read('APP_SECRET', secret);
    this.bucket = readBucket(env);
    this.backups = readBackups(env, this.dataDir);
    this.retention = readRetention(env);
    this.smtpUrl = env.read('SMTP_URL', url('smtp', 'smtps'));
    this.smtpOAuth = readSmtpOAuth(env, this.smtpUrl);
    this.mailFrom =
      env.read('MAIL_FROM', matching(SENDER, 'an address, or Name <address>')) ??
      defaultSender(this.publicUrl, this.organisationName);
    this.adminEmail = env.read(
      'ADMIN_EMAIL',
      matching(/^[!-?A-~]+@[\w-]+(?:\.[\w-]+)+$/, 'an e-mail address'),
    );
    this.adminPassword = env.read('ADMIN_PASSWORD', text);
    this.directoryAccess = env.read('DIRECTORY_ACCESS', oneOf(['members', 'verified', 'staff'])) ?? 'members';
    this.wechatApiUrl = env.read('WECHAT_API_URL', baseUrl) ?? 'https://api.weixin.qq.com';
    this.miniProgram = readApp(env, 'WECHAT');
    this.wechatScanPage =
      env.read('WECHAT_SCAN_PAGE', matching(/^\w[\w/-]*$/, 'a page such as pages/scan/index')) ??
      'pages/scan/index';
    this.wechatEnvVersion =
      env.read('WECHAT_ENV_VERSION', oneOf(['release', 'trial', 'develop'])) ?? 'release';
    this.wechatPush = readPush(env);
    this.checksContent = env.read('CONTENT_CHECKS', oneOf(['off', 'wechat'])) === 'wechat';
    this.wechatTemplates = {
      decision: env.read('WECHAT_TEMPLATE_DECISION', messageTemplate),
      reminder: env.read('WECHAT_TEMPLATE_REMINDER', messageTemplate),
    };
    this.wechatMessagePage =
      env.read('WECHAT_MESSAGE_PAGE', matching(/^\w[\w/-]*$/, 'a page such as pages/home/index')) ??
      'pages/home/index';
    const needsMiniProgram = {
      WECHAT_PUSH_TOKEN: this.wechatPush,
      CONTENT_CHECKS: this.checksContent,
      WECHAT_TEMPLATE_DECISION: this.wechatTemplates.decision,
      WECHAT_TEMPLATE_REMINDER: this.wechatTemplates.reminder,
    };
    for (const [name, isOn] of Object.entries(needsMiniProgram))
      if (isOn && !this.miniProgram) env.reject(name, 'needs WECHAT_APP_ID');
    this.wechatOpenUrl = env.read('WECHAT_OPEN_URL', baseUrl) ?? 'https://open.weixin.qq.com';
    this.wechatWebsite = readApp(env, 'WECHAT_WEB');
    this.wechatServiceAccount = readApp(env, 'WECHAT_SERVICE');
    this.facebook = readApp(env, 'FACEBOOK');
    this.facebookUrl = env.read('FACEBOOK_URL', baseUrl) ?? 'https://www.facebook.com';
    this.facebookGraphUrl = env.read('FACEBOOK_GRAPH_URL', baseUrl) ?? 'https://graph.facebook.com';
    this.staffNeedSecondFactor = env.read('REQUIRE_STAFF_SECOND_FACTOR', flag) ?? false;
    this.uclEmailDomains = env.read('UCL_EMAIL_DOMAINS', listOf(domain)) ?? ['ucl.ac.uk'];
    this.timetableFeedOrigins = env.read('TIMETABLE_FEED_ORIGINS', listOf(origin)) ?? [
      'https://www.ucl.ac.uk',
    ];
    this.timetableMaxAge = env.read('TIMETABLE_MAX_AGE', integer(1, 1e7)) ?? 3600;
    this.uclApi = readApp(env, 'UCL_API');
    this.uclApiUrl = env.read('UCL_API_URL', baseUrl) ?? 'https://uclapi.com';
    env.finish();
  }

  get isHttps(): boolean {
    return this.publicUrl.startsWith('https:');
  }
}

function readPublicUrl(env: SettingReader, host: string, port: number): string {
  const given = env.read('PUBLIC_URL', baseUrl);
  if (given?.startsWith('http:') && !isLoopback(new URL(given).hostname)) {
    env.reject('PUBLIC_URL', 'must be https unless it is a loopback address');
  } else if (!env.isSet('PUBLIC_URL') && !isLoopback(host)) {
    env.reject(
      'PUBLIC_URL',
      'is needed when HOST is not a loopback address: give the https URL that clients use',
    );
  }
  return given ?? `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

function defaultSender(publicUrl: string, name?: string): string {
  const host = URL.parse(publicUrl)?.hostname ?? 'localhost';
  return `${name ? JSON.stringify(name) : 'UCLCSSA'} <no-reply@${isLoopback(host) ? 'uclcssa.localhost' : host}>`;
}

function readPush(env: SettingReader): Settings['wechatPush'] {
  if (!env.allOrNone('WECHAT_PUSH_TOKEN', 'WECHAT_PUSH_KEY')) return undefined;
  return {
    token: env.read('WECHAT_PUSH_TOKEN', text) ?? '',
    key:
      env.read(
        'WECHAT_PUSH_KEY',
        matching(/^[A-Za-z\d+/]{43}$/, "the console's EncodingAESKey, of 43 characters"),
      ) ?? '',
  };
}

function readApp(env: SettingReader, prefix: string): OutsideApp | undefined {
  const [id, key] = [`${prefix}_APP_ID`, `${prefix}_APP_SECRET`];
  if (!env.allOrNone(id, key)) return undefined;
  return { prefix, appId: env.read(id, text) ?? '', secret: env.read(key, text) ?? '' };
}
