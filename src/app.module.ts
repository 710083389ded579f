import { type DynamicModule, Module, type Type } from '@nestjs/common';
import { APP_GUARD, APP_INTERCEPTOR } from '@nestjs/core';
import { AdminModule } from './admin/admin.module';
import { AuthModule } from './auth/auth.module';
import { AuthenticationGuard } from './auth/bearer/authentication.guard';
import { AvatarsModule } from './avatars/avatars.module';
import { CampusModule } from './campus/campus.module';
import { GroupsModule } from './groups/groups.module';
import { HoodieModule } from './hoodie/hoodie.module';
import { AccessGuard } from './http/access.guard';
import { chainInterceptors } from './http/chain-interceptors';
import { HttpModule } from './http/http.module';
import { IdempotencyInterceptor } from './http/idempotency/idempotency.interceptor';
import { InputGuard } from './http/input/input.guard';
import { EnvelopeInterceptor } from './http/reply/envelope.interceptor';
import { RequestIdInterceptor } from './http/reply/request-id.interceptor';
import { RequestGuard } from './http/request/request.guard';
import { ThrottleGuard } from './http/throttling/throttle.guard';
import { MembershipsModule } from './memberships/memberships.module';
import { MiniProgramModule } from './mini-program/mini-program.module';
import { NotificationsModule } from './notifications/notifications.module';
import { OauthModule } from './oauth/oauth.module';
import { OperationsModule } from './operations/operations.module';
import { PlatformModule, type Runtime } from './platform/platform.module';
import { RequestsModule } from './requests/requests.module';
import { UsersModule } from './users/users.module';
import { WebhooksModule } from './webhooks/webhooks.module';

@Module({
  imports: [
    AuthModule,
    UsersModule,
    AvatarsModule,
    NotificationsModule,
    MembershipsModule,
    RequestsModule,
    AdminModule,
    GroupsModule,
    OauthModule,
    WebhooksModule,
    CampusModule,
    MiniProgramModule,
    HoodieModule,
    OperationsModule,
    HttpModule,
  ],
  providers: [
    // Every request passes these, in this order.
    { provide: APP_GUARD, useClass: RequestGuard },
    { provide: APP_GUARD, useExisting: AuthenticationGuard },
    { provide: APP_GUARD, useExisting: ThrottleGuard },
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_GUARD, useClass: InputGuard },
    {
      provide: APP_INTERCEPTOR,
      useFactory: chainInterceptors,
      inject: [RequestIdInterceptor, EnvelopeInterceptor, IdempotencyInterceptor],
    },
  ],
})
export class AppModule {
  static forRoot(runtime: Runtime, extraModules: (Type | DynamicModule)[] = []): DynamicModule {
    return { module: AppModule, imports: [PlatformModule.forRoot(runtime), ...extraModules] };
  }
}
