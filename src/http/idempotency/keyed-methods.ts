// eslint-disable-next-line no-restricted-imports
import { applyDecorators, Patch as PlainPatch, Post as PlainPost, UseInterceptors } from '@nestjs/common';
import { IdempotencyInterceptor } from './idempotency.interceptor';

// Nest's own, but honouring Idempotency-Key. A global interceptor would slow every read as well.

export function Post(path?: string | string[]): MethodDecorator {
  return applyDecorators(PlainPost(path), UseInterceptors(IdempotencyInterceptor));
}

export function Patch(path?: string | string[]): MethodDecorator {
  return applyDecorators(PlainPatch(path), UseInterceptors(IdempotencyInterceptor));
}
