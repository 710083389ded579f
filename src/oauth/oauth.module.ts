import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AuthModule } from '../auth/auth.module';
import { GroupsModule } from '../groups/groups.module';
import { RequestsModule } from '../requests/requests.module';
import { UsersModule } from '../users/users.module';
import { MemberClaims } from './claims/claims';
import { ClientsController } from './clients/clients.controller';
import { ClientsService } from './clients/clients.service';
import { OauthClient } from './clients/oauth-client.entity';
import { ConsoleSessionController } from './console-session/console-session.controller';
import { ConsoleSessionService } from './console-session/console-session.service';
import { Grant } from './grants/grant.entity';
import { GrantsController } from './grants/grants.controller';
import { GrantsService } from './grants/grants.service';
import { BackChannelLogout } from './logout/back-channel-logout';
import { LogoutCall } from './logout/logout-call.entity';
import { MembersController } from './members/members.controller';
import { MembersService } from './members/members.service';
import { AddressPromptService } from './pages/address-prompt.service';
import { BrowserSignInService } from './pages/browser-sign-in.service';
import { InteractionsService } from './pages/interactions.service';
import { PromptsService } from './pages/prompts.service';
import { SignInPagesController } from './pages/sign-in-pages.controller';
import { AccessTokenLookup } from './provider/access-token-lookup';
import { Accounts } from './provider/accounts';
import { OauthRecord } from './provider/oauth-record.entity';
import { ProtocolController } from './provider/protocol.controller';
import { ProviderService } from './provider/provider.service';
import { SecondTaps } from './provider/second-taps';
import { SigningKey } from './provider/signing-key.entity';
import { SigningKeysService } from './provider/signing-keys.service';
import { WechatGrant } from './provider/wechat-grant';

@Module({
  imports: [
    AuthModule,
    GroupsModule,
    RequestsModule,
    UsersModule,
    TypeOrmModule.forFeature([OauthClient, Grant, LogoutCall, OauthRecord, SigningKey]),
  ],
  controllers: [
    ClientsController,
    ConsoleSessionController,
    GrantsController,
    MembersController,
    ProtocolController,
    SignInPagesController,
  ],
  providers: [
    AccessTokenLookup,
    Accounts,
    AddressPromptService,
    BackChannelLogout,
    BrowserSignInService,
    ClientsService,
    ConsoleSessionService,
    SecondTaps,
    GrantsService,
    InteractionsService,
    MemberClaims,
    MembersService,
    PromptsService,
    ProviderService,
    SigningKeysService,
    WechatGrant,
  ],
  exports: [ClientsService, GrantsService, MemberClaims],
})
export class OauthModule {}
