import { Module } from '@nestjs/common';
import { JwtModule, type JwtModuleOptions } from '@nestjs/jwt';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Settings } from '../platform/config/settings';
import { Keyring } from '../platform/secrets/keyring';
import { WechatClient } from '../upstream/wechat/wechat.client';
import { UsersModule } from '../users/users.module';
import { ApiKeyLookup } from './api-keys/api-key-lookup';
import { ApiKey } from './api-keys/api-key.entity';
import { ApiKeysController } from './api-keys/api-keys.controller';
import { ApiKeysService } from './api-keys/api-keys.service';
import { AuthenticationGuard } from './bearer/authentication.guard';
import { AccessTokens, BearerStrategy } from './bearer/bearer.strategy';
import { FirstAdminService } from './first-admin.service';
import { IdentitiesController } from './identities/identities.controller';
import { IdentitiesService } from './identities/identities.service';
import { Identity, IdentityUnion } from './identities/identity.entity';
import { InFlight } from './in-flight/in-flight';
import { KnownClients } from './lockout/known-clients';
import { KnownClient, Lockout, SignInFailure } from './lockout/lockout.entity';
import { LockoutService } from './lockout/lockout.service';
import { MailboxProofService } from './mailbox-proof.service';
import { MergeController } from './merge/merge.controller';
import { OwnMergeService } from './merge/own-merge.service';
import { PasskeySignIn } from './passkeys/passkey-sign-in';
import { Passkey } from './passkeys/passkey.entity';
import { PasskeysController } from './passkeys/passkeys.controller';
import { PasskeysService } from './passkeys/passkeys.service';
import { PasswordsController } from './passwords/passwords.controller';
import { PasswordsService } from './passwords/passwords.service';
import { Providers } from './providers/providers';
import { RoundTripsController } from './providers/round-trips.controller';
import { RoundTripsService } from './providers/round-trips.service';
import { ScansController } from './scans/scans.controller';
import { ScansService } from './scans/scans.service';
import { SecondFactorController } from './second-factor/second-factor.controller';
import { SecondFactor } from './second-factor/second-factor.entity';
import { SecondFactorService } from './second-factor/second-factor.service';
import { SessionLookup } from './sessions/session-lookup';
import { SessionTokens } from './sessions/session-tokens';
import { Session } from './sessions/session.entity';
import { SessionsController } from './sessions/sessions.controller';
import { SessionsService } from './sessions/sessions.service';
import { GroupSignIn } from './sign-in/group-sign-in';
import { RegistrationService } from './sign-in/registration.service';
import { SignInController } from './sign-in/sign-in.controller';
import { SignInService } from './sign-in/sign-in.service';
import { Ticket } from './tickets/ticket.entity';
import { Tickets } from './tickets/tickets';
import { WechatController } from './wechat/wechat.controller';
import { WechatService } from './wechat/wechat.service';

function jwtOptions(keyring: Keyring, { publicUrl }: Settings): JwtModuleOptions {
  return {
    // A KeyObject: with a string, the library tries to parse a public key at every call.
    secret: keyring.key('session token'),
    signOptions: { algorithm: 'HS256', issuer: publicUrl },
    // The key proves the issuer. Checking its name too would sign everyone out when PUBLIC_URL moves.
    verifyOptions: { algorithms: ['HS256'] },
  };
}

const shared = [
  AccessTokens,
  Providers,
  RoundTripsService,
  ScansService,
  SecondFactorService,
  WechatClient,
  WechatService,
  AuthenticationGuard,
  IdentitiesService,
  LockoutService,
  MailboxProofService,
  PasskeySignIn,
  PasskeysService,
  PasswordsService,
  RegistrationService,
  SessionsService,
  SignInService,
];

@Module({
  imports: [
    UsersModule,
    TypeOrmModule.forFeature([
      Session,
      Identity,
      IdentityUnion,
      SignInFailure,
      Lockout,
      KnownClient,
      ApiKey,
      Passkey,
      SecondFactor,
      Ticket,
    ]),
    JwtModule.registerAsync({ useFactory: jwtOptions, inject: [Keyring, Settings] }),
  ],
  controllers: [
    SignInController,
    WechatController,
    SessionsController,
    PasswordsController,
    IdentitiesController,
    RoundTripsController,
    ScansController,
    SecondFactorController,
    ApiKeysController,
    PasskeysController,
    MergeController,
  ],
  providers: [
    ...shared,
    GroupSignIn,
    BearerStrategy,
    InFlight,
    KnownClients,
    FirstAdminService,
    SessionLookup,
    SessionTokens,
    ApiKeyLookup,
    ApiKeysService,
    OwnMergeService,
    Tickets,
  ],
  exports: shared,
})
export class AuthModule {}
