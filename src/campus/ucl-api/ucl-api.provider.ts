import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { ProviderStrategy } from '../../auth/providers/provider-strategy';
import { type Provider, Providers } from '../../auth/providers/providers';
import type { Actor } from '../../platform/access/actor';
import { type OutsideApp, Settings } from '../../platform/config/settings';
import { UclApiClient } from '../../upstream/ucl/ucl-api.client';
import { SourcesService } from '../timetable/sources.service';
import { VerificationsService } from '../verification/verifications.service';

interface Student {
  readonly address: string;
  /** It never expires, so it is stored encrypted. */
  readonly token: string;
}

class UclStrategy extends ProviderStrategy<Student> {
  constructor(
    { appId, secret }: OutsideApp,
    url: string,
    private readonly api: UclApiClient,
  ) {
    // No callback or scope: UCL API takes both from its dashboard.
    super({
      authorizationURL: `${url}/oauth/authorise`,
      tokenURL: `${url}/oauth/token`,
      clientID: appId,
      clientSecret: secret,
    });
  }

  protected async identify(token: string): Promise<Student> {
    return { token, address: await this.api.addressOf(token) };
  }
}

/** UCL API's OAuth. It verifies the address and gives a timetable, but is no way to sign in. */
@Injectable()
export class UclApiProvider implements Provider<Student> {
  readonly name = 'ucl';
  readonly label = { en: 'UCL', zh: 'UCL' };
  readonly setting = 'UCL_API_APP_ID';
  readonly strategy: UclStrategy | undefined;

  constructor(
    private readonly database: DataSource,
    private readonly verifications: VerificationsService,
    private readonly sources: SourcesService,
    { uclApi, uclApiUrl }: Settings,
    api: UclApiClient,
    providers: Providers,
  ) {
    this.strategy = uclApi && new UclStrategy(uclApi, uclApiUrl, api);
    providers.register(this);
  }

  link(actor: Actor & { userId: string }, { address, token }: Student): Promise<void> {
    return this.database.transaction(async (tx) => {
      await this.verifications.grant(tx, actor, actor.userId, this.verifications.uclAddress(address));
      await this.sources.save(tx, actor, 'ucl-api', token);
    });
  }
}
