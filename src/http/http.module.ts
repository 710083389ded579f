import { Global, Module } from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { HealthController } from './health.controller';
import { IdempotencyKey } from './idempotency/idempotency-key.entity';
import { IdempotencyService } from './idempotency/idempotency.service';
import { ValidationPipe } from './input/validation.pipe';
import { HomeController } from './openapi/home.controller';
import { Browsers } from './pages/browsers';
import { FailureFilter } from './reply/failure.filter';
import { ReplyWriter } from './reply/reply-writer';
import { Dialects } from './request/dialect';
import { FinishedRequests } from './request/finished-requests';
import { Workload } from './request/workload';
import { CallCounter } from './throttling/call-counter';
import { ThrottleGuard } from './throttling/throttle.guard';

@Global()
@Module({
  imports: [TypeOrmModule.forFeature([IdempotencyKey])],
  controllers: [HealthController, HomeController],
  providers: [
    Browsers,
    CallCounter,
    Dialects,
    FinishedRequests,
    IdempotencyService,
    ReplyWriter,
    ThrottleGuard,
    Workload,
    { provide: APP_PIPE, useClass: ValidationPipe },
    { provide: APP_FILTER, useClass: FailureFilter },
  ],
  exports: [Browsers, CallCounter, Dialects, FinishedRequests, IdempotencyService, ThrottleGuard, Workload],
})
export class HttpModule {}
