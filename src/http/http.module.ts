import { Module } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { HealthController } from './health.controller';
import { IdempotencyKey } from './idempotency/idempotency-key.entity';
import { IdempotencyInterceptor } from './idempotency/idempotency.interceptor';
import { IdempotencyService } from './idempotency/idempotency.service';
import { InputInterceptor } from './input/input.interceptor';
import { ValidationPipe } from './input/validation.pipe';
import { InterceptorChain } from './interceptor-chain';
import { HomeController } from './openapi/home.controller';
import { Browsers } from './pages/browsers';
import { EnvelopeInterceptor } from './reply/envelope.interceptor';
import { FailureFilter } from './reply/failure.filter';
import { ReplyWriter } from './reply/reply-writer';
import { Dialects } from './request/dialect';
import { FinishedRequests } from './request/finished-requests';
import { Workload } from './request/workload';
import { CallCounter } from './throttling/call-counter';
import { ThrottleGuard } from './throttling/throttle.guard';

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
    EnvelopeInterceptor,
    InputInterceptor,
    IdempotencyInterceptor,
    { provide: APP_INTERCEPTOR, useClass: InterceptorChain },
    { provide: APP_PIPE, useClass: ValidationPipe },
    { provide: APP_FILTER, useClass: FailureFilter },
  ],
  exports: [Browsers, CallCounter, Dialects, FinishedRequests, ThrottleGuard, Workload],
})
export class HttpModule {}
