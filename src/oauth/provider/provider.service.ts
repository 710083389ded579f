import { Inject, Injectable } from '@nestjs/common';
import type { Adapter, Grant, JWK, KoaContextWithOIDC, Provider } from 'oidc-provider';
import { DataSource } from 'typeorm';
import { readBody } from '../../http/input/read-body';
import { isRecord } from '../../http/input/submission';
import { Browsers } from '../../http/pages/browsers';
import type { PageWriter } from '../../http/pages/page';
import { toFailure } from '../../http/reply/failure.filter';
import { Settings } from '../../platform/config/settings';
import { poolOf } from '../../platform/database/driver';
import { Sweeper } from '../../platform/jobs/sweeper';
import { LOG, type Log } from '../../platform/logging/log';
import { Keyring } from '../../platform/secrets/keyring';
import { HOUR, SECOND } from '../../platform/time';
import { scopeOfClaim } from '../claims/claims';
import { CONSOLE_CLIENT } from '../clients/built-in-clients';
import { ClientsService } from '../clients/clients.service';
import { WECHAT_GRANT } from '../clients/oauth-client.entity';
import { GrantsService } from '../grants/grants.service';
import { BackChannelLogout } from '../logout/back-channel-logout';
import { dressHandOn } from '../pages/hand-on';
import { Accounts } from './accounts';
import { amendReplies } from './amend-replies';
import { claimsAskedFor, scopesToAllow } from './asked-scopes';
import { clientMetadata, rulesOfClient } from './client-metadata';
import { configuration, ROUTES } from './configuration';
import { handOver, pageOf } from './exchanges';
import { type Library, loadLibrary } from './library';
import { OauthRecord } from './oauth-record.entity';
import { RecordAdapter } from './record-adapter';
import { type RecordReader, recordReader } from './record-reader';
import { recordWriter } from './record-writer';
import { SecondTaps } from './second-taps';
import { SigningKeysService } from './signing-keys.service';
import { WechatGrant } from './wechat-grant';

/** How soon a running server signs with a rotated key. It publishes one at once. */
const KEYS_CHECKED_EVERY = 30 * SECOND;

const BROWSER_ENTRIES = [ROUTES.authorization, ROUTES.end_session];
const OWN_FORMS = [ROUTES.code_verification, ROUTES.end_session];

/** Builds the oidc-provider instance, builds it again when the keys change, and passes requests to it. */
@Injectable()
export class ProviderService {
  private readonly publicUrl: URL;
  private readonly read: RecordReader;
  private built?: {
    provider: Provider;
    handle: ReturnType<Provider['callback']>;
    keyIds: string;
    checkedAt: number;
  };

  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly keyring: Keyring,
    private readonly signingKeys: SigningKeysService,
    private readonly clients: ClientsService,
    private readonly grants: GrantsService,
    private readonly accounts: Accounts,
    private readonly wechatGrant: WechatGrant,
    private readonly logouts: BackChannelLogout,
    private readonly taps: SecondTaps,
    private readonly browsers: Browsers,
    @Inject(LOG) private readonly log: Log,
    sweeper: Sweeper,
  ) {
    this.publicUrl = new URL(settings.publicUrl);
    this.read = recordReader(database);
    // With some grace, so that a late device is told "expired" and not "unknown".
    sweeper.expire(OauthRecord, 'expiresAt', HOUR);
    logouts.signWith(() => this.provider());
  }

  async provider(): Promise<Provider> {
    return (await this.current(KEYS_CHECKED_EVERY)).provider;
  }

  async serve(page: PageWriter): Promise<void> {
    const { request, reply } = page;
    if (request.method === 'POST' && BROWSER_ENTRIES.includes(request.routeOptions.url ?? ''))
      return this.askAgainByGet(page);
    const { handle } = await this.current(request.routeOptions.url === ROUTES.jwks ? -1 : KEYS_CHECKED_EVERY);
    if (request.method === 'GET' && OWN_FORMS.includes(request.routeOptions.url ?? ''))
      this.browsers.markOf(page);
    if (request.exchange.rules?.page) page.protect();
    else reply.header('cache-control', 'no-store');
    page.copyHeaders();
    reply.hijack();
    await handle(handOver(page, this.publicUrl), reply.raw);
  }

  /** A form posted from another site brings no SameSite cookie, so the browser would seem signed out. The GET brings it. */
  private async askAgainByGet(page: PageWriter): Promise<void> {
    const { fields } = await readBody(page.request);
    const pairs = Object.entries(isRecord(fields) ? fields : {}).flatMap(([name, value]) =>
      [value].flat().map((one): [string, string] => [name, String(one)]),
    );
    await page.reply.send(
      page.redirect(
        `${this.settings.publicUrl}${page.request.routeOptions.url}?${new URLSearchParams(pairs).toString()}`,
      ),
    );
  }

  private async current(tolerance: number): Promise<NonNullable<typeof this.built>> {
    if (this.built && Date.now() - this.built.checkedAt <= tolerance) return this.built;
    const [library, keys] = await Promise.all([loadLibrary(), this.signingKeys.all()]);
    const keyIds = keys.map(({ kid }) => kid).join();
    if (this.built?.keyIds !== keyIds) {
      const provider = this.build(library, keys);
      this.built = { provider, handle: provider.callback(), keyIds, checkedAt: 0 };
    }
    this.built.checkedAt = Date.now();
    return this.built;
  }

  private build(library: Library, keys: JWK[]): Provider {
    const { publicUrl } = this.settings;
    const cookie = { httpOnly: true, sameSite: 'lax' } as const;
    const provider = new library.Provider(publicUrl, {
      ...configuration(library, this.accounts, publicUrl),
      jwks: { keys },
      cookies: { keys: [this.keyring.digest('oauth cookies', 'key')], long: cookie, short: cookie },
      adapter: (model: string) => this.adapterFor(library, model),
      loadExistingGrant: (ctx) => this.newFamily(ctx),
      fetch: (url, options) => this.logouts.fetch(url, options),
    });
    provider.proxy = true;
    const { clients } = this;
    provider.Client.prototype.compareClientSecret = function (
      this: { clientSecret?: string },
      secret: string,
    ): boolean {
      return clients.digestOf(secret) === this.clientSecret;
    };
    provider.registerGrantType(
      WECHAT_GRANT,
      (ctx) => this.wechatGrant.handle(library, ctx),
      this.wechatGrant.parameters,
    );
    this.logouts.takeOver(provider);
    provider.use(amendReplies);
    provider.use((ctx, next) => this.taps.bear(ctx as KoaContextWithOIDC, next));
    provider.use((ctx, next) => dressHandOn(ctx as KoaContextWithOIDC, next));
    provider.on('server_error', (ctx, error) => this.explain(ctx, error));
    return provider;
  }

  private adapterFor({ errors, Provider }: Library, model: string): Adapter {
    const records = new RecordAdapter(
      model,
      poolOf(this.database),
      this.read,
      recordWriter(this.database),
      this.keyring,
      (reason) => new errors.InvalidGrant(reason),
      () => {
        const { ctx } = Provider;
        return ['userinfo', 'introspection'].includes(ctx?.oidc?.route ?? '') ? ctx : undefined;
      },
    );
    if (model !== 'Client') return records;
    const find: Adapter['find'] = async (id) => {
      const client = await this.clients.find(id);
      const isStrict = !['authorization', 'device_authorization'].includes(Provider.ctx?.oidc?.route ?? '');
      return client ? clientMetadata(client, this.settings.publicUrl, isStrict) : undefined;
    };
    return Object.assign(records, { find });
  }

  /**
   * What the library calls a grant is the family of tokens from one authorisation. Each gets its own, from the
   * member's standing consent, so that a replayed token ends one device's access and not all of them.
   */
  private async newFamily({ oidc }: KoaContextWithOIDC): Promise<Grant | undefined> {
    const [accountId, clientId] = [oidc.account?.accountId, oidc.client?.clientId];
    if (!accountId || !clientId) return undefined;
    // The console is this server's own, so there is nobody to consent to.
    const allowed =
      clientId === CONSOLE_CLIENT ? ['openid'] : await this.grants.allowedScopes(accountId, clientId);
    const params = oidc.params ?? {};
    const needed = scopesToAllow(params, rulesOfClient(oidc.client));
    if (needed.length === 0 || !needed.every((scope) => allowed.includes(scope))) return undefined;
    const family = new oidc.provider.Grant({ accountId, clientId });
    family.addOIDCScope([...oidc.requestParamOIDCScopes].join(' '));
    for (const claim of claimsAskedFor(params)) {
      const scope = scopeOfClaim(claim);
      if (scope) family[needed.includes(scope) ? 'addOIDCClaims' : 'rejectOIDCClaims']([claim]);
    }
    await family.save();
    return family;
  }

  /** The library calls anything unexpected a 500. An outage is a 503 here as everywhere. */
  private explain(ctx: KoaContextWithOIDC, error: unknown): void {
    const failure = toFailure(error);
    const [{ kind, message }] = failure.faults;
    this.log[kind === 'internal' ? 'error' : 'warn'](
      { requestId: pageOf(ctx).visitor.requestId, err: failure.cause ?? error },
      'A request failed',
    );
    if (kind === 'internal' || ctx.status !== 500) return;
    ctx.status = 503;
    if (typeof ctx.body === 'object')
      ctx.body = { error: 'temporarily_unavailable', error_description: message.en };
  }
}
