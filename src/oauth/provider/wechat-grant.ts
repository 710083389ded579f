import { Injectable } from '@nestjs/common';
import type { KoaContextWithOIDC } from 'oidc-provider';
import { SignInService } from '../../auth/sign-in/sign-in.service';
import { WechatLogin } from '../../auth/wechat/wechat.dto';
import { WechatService } from '../../auth/wechat/wechat.service';
import { validated } from '../../http/input/validation.pipe';
import { Failure, type Fault } from '../../platform/errors/failure';
import { translate } from '../../platform/translations/text';
import { User } from '../../users/user.entity';
import { assuranceOf } from '../claims/assurance';
import { WECHAT_GRANT } from '../clients/oauth-client.entity';
import { GrantsService } from '../grants/grants.service';
import { Accounts } from './accounts';
import { narrowScope } from './asked-scopes';
import { rulesOfClient } from './client-metadata';
import { pageOf } from './exchanges';
import type { Library } from './library';
import { NOT_ADMITTED } from './prompts';

/** The extension grant: a `wx.login` code for tokens. An admin's leave to use it stands in for the consent page. */
@Injectable()
export class WechatGrant {
  readonly parameters = ['code', 'scope', 'otp'];

  constructor(
    private readonly wechat: WechatService,
    private readonly signIn: SignInService,
    private readonly grants: GrantsService,
    private readonly accounts: Accounts,
  ) {}

  async handle({ errors }: Library, ctx: KoaContextWithOIDC): Promise<void> {
    const { client, params = {}, provider } = ctx.oidc;
    if (!client) throw new errors.InvalidClient('no client');
    const allowed = narrowScope(client.scope, rulesOfClient(client));
    const scopes = typeof params.scope === 'string' ? [...new Set(params.scope.split(' '))] : allowed;
    const widened = scopes.find((scope) => !allowed.includes(scope));
    if (widened !== undefined) throw new errors.InvalidScope('requested scope is not allowed', widened);

    const { visitor } = pageOf(ctx);
    let user: User;
    let assurance: ReturnType<typeof assuranceOf>;
    try {
      const { claim } = await this.wechat.claimByCode(
        visitor,
        validated(WechatLogin, { code: params.code, otp: params.otp }),
      );
      user = await this.signIn.admit(claim);
      assurance = assuranceOf(claim, user);
    } catch (error) {
      if (!(error instanceof Failure) || error.cause) throw error;
      const { code, description } = protocolError(error.faults[0]);
      throw new errors.CustomOIDCProviderError(code, description);
    }

    const accountId = user.id;
    const account = await this.accounts.ofToken(accountId, client);
    if (!account) throw new errors.CustomOIDCProviderError('invalid_grant', NOT_ADMITTED);
    await this.grants.allow(visitor, accountId, client.clientId, scopes);
    const scope = scopes.join(' ');
    const family = new provider.Grant({ accountId, clientId: client.clientId });
    family.addOIDCScope(scope);
    const terms = { accountId, client, scope, grantId: await family.save(), gty: WECHAT_GRANT };
    const accessToken = new provider.AccessToken(terms);
    ctx.body = {
      access_token: await accessToken.save(),
      token_type: 'Bearer',
      expires_in: accessToken.expiration,
      scope,
      refresh_token: client.grantTypeAllowed('refresh_token')
        ? await new provider.RefreshToken({ ...terms, ...assurance }).save()
        : undefined,
      id_token: scopes.includes('openid')
        ? await this.idToken(
            ctx,
            { ...(await account.claims('id_token', scope, {}, [])), ...assurance },
            scope,
          )
        : undefined,
    };
  }

  private idToken(ctx: KoaContextWithOIDC, claims: object, scope: string): Promise<string> {
    return Object.assign(new ctx.oidc.provider.IdToken({ ...claims }, { ctx }), { scope }).issue({
      use: 'idtoken',
    });
  }
}

function protocolError({ kind, code, field, message, params }: Fault): { code: string; description: string } {
  const description = `${field ? `${field}: ` : ''}${translate(message, 'en', params)}`;
  if (code === 'otp-required') return { code: 'otp_required', description };
  if (kind === 'unavailable' || kind === 'throttled') return { code: 'temporarily_unavailable', description };
  return { code: kind === 'invalid' ? 'invalid_request' : 'invalid_grant', description };
}
