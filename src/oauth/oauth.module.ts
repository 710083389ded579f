import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AuthModule } from '../auth/auth.module';
import { RequestsModule } from '../requests/requests.module';
import { UsersModule } from '../users/users.module';
import { ClientsController } from './clients/clients.controller';
import { ClientsService } from './clients/clients.service';
import { OauthClient } from './clients/oauth-client.entity';
import { ConsoleSessionController } from './console-session/console-session.controller';
import { ConsoleSessionService } from './console-session/console-session.service';
import { Grant } from './grants/grant.entity';
import { GrantsController } from './grants/grants.controller';
import { GrantsService } from './grants/grants.service';
import { BrowserSignInService } from './pages/browser-sign-in.service';
import { ConsentService } from './pages/consent.service';
import { InteractionsService } from './pages/interactions.service';
import { SignInPagesController } from './pages/sign-in-pages.controller';
import { AccessTokenLookup } from './provider/access-token-lookup';
import { Accounts } from './provider/accounts';
import { OauthRecord } from './provider/oauth-record.entity';
import { ProtocolController } from './provider/protocol.controller';
import { ProviderService } from './provider/provider.service';
import { SigningKey } from './provider/signing-key.entity';
import { SigningKeysService } from './provider/signing-keys.service';
import { WechatGrant } from './provider/wechat-grant';

@Module({
  imports: [
    AuthModule,
    RequestsModule,
    UsersModule,
    TypeOrmModule.forFeature([OauthClient, Grant, OauthRecord, SigningKey]),
  ],
  controllers: [
    ClientsController,
    ConsoleSessionController,
    GrantsController,
    ProtocolController,
    SignInPagesController,
  ],
  providers: [
    AccessTokenLookup,
    Accounts,
    BrowserSignInService,
    ClientsService,
    ConsentService,
    ConsoleSessionService,
    GrantsService,
    InteractionsService,
    ProviderService,
    SigningKeysService,
    WechatGrant,
  ],
})
export class OauthModule {}
