import { Global, Module } from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { HealthController } from './health.controller';
import { IdempotencyKey } from './idempotency/idempotency-key.entity';
import { IdempotencyInterceptor } from './idempotency/idempotency.interceptor';
import { IdempotencyService } from './idempotency/idempotency.service';
import { ValidationPipe } from './input/validation.pipe';
import { Browsers } from './pages/browsers';
import { HomeController } from './pages/home.controller';
import { PageMemory } from './pages/page-memory';
import { ShownController } from './pages/shown.controller';
import { EnvelopeInterceptor } from './reply/envelope.interceptor';
import { FailureFilter } from './reply/failure.filter';
import { ReplyWriter } from './reply/reply-writer';
import { RequestIdInterceptor } from './reply/request-id.interceptor';
import { Dialects } from './request/dialect';
import { FinishedRequests } from './request/finished-requests';
import { Workload } from './request/workload';
import { CallCounter } from './throttling/call-counter';
import { ThrottleGuard } from './throttling/throttle.guard';

const shared = [
  Browsers,
  CallCounter,
  Dialects,
  EnvelopeInterceptor,
  FinishedRequests,
  IdempotencyInterceptor,
  IdempotencyService,
  PageMemory,
  RequestIdInterceptor,
  ThrottleGuard,
  Workload,
];

@Global()
@Module({
  imports: [TypeOrmModule.forFeature([IdempotencyKey])],
  controllers: [HealthController, HomeController, ShownController],
  providers: [
    ...shared,
    ReplyWriter,
    { provide: APP_PIPE, useClass: ValidationPipe },
    { provide: APP_FILTER, useClass: FailureFilter },
  ],
  exports: shared,
})
export class HttpModule {}
