import { createHash } from 'node:crypto';
import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import { from, lastValueFrom, type Observable } from 'rxjs';
import { Failure } from '../../platform/errors/failure';
import { replyOf, requestOf } from '../endpoint';
import { InlineFile, isRecord, Submission } from '../input/submission';
import { Outcome } from '../reply/outcome';
import { header } from '../request/exchange';
import { pathOf } from '../request/url';
import { badKey } from './idempotency-faults';
import { IdempotencyService } from './idempotency.service';

/** On POST and PATCH, gives a repeat of an Idempotency-Key the first reply again. */
@Injectable()
export class IdempotencyInterceptor implements NestInterceptor {
  constructor(private readonly idempotency: IdempotencyService) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = requestOf(context);
    const { method, exchange } = request;
    const key = method === 'POST' || method === 'PATCH' ? header(request, 'idempotency-key') : undefined;
    if (key === undefined || exchange.rules?.bare || exchange.representation.download) return next.handle();
    if (!/^[ -~]{1,255}$/.test(key)) throw new Failure(badKey);

    // An account's sessions are one consumer, but an old one must not be handed what a recent one was.
    const consumer = `${exchange.consumer} ${exchange.caller?.sessionId ?? ''}`;
    const formerConsumer = `${exchange.consumer} ${exchange.caller?.impersonatorId ?? ''}`;
    const content = JSON.stringify([method, pathOf(request.url), request.body], canonical);
    const about = [exchange.visitor.requestId, exchange.caller?.userId ?? []].flat();
    const onReplay = (): void => void replyOf(context).header('idempotent-replayed', 'true');
    const work = async (): Promise<Outcome> => Outcome.of(await lastValueFrom(next.handle()));
    return from(
      this.idempotency.once(
        { consumer, formerConsumer, key, content, holdsSecret: holdsSecret(request.body), about, onReplay },
        work,
      ),
    );
  }
}

function holdsSecret(body: unknown): boolean {
  const fields = body instanceof Submission ? body.fields : null;
  return isRecord(fields) && ['password', 'otp', 'code'].some((name) => name in fields);
}

/** A retry may order its keys differently, or draw a new multipart boundary, and still be the same request. */
function canonical(_key: string, value: unknown): unknown {
  if (value instanceof InlineFile) return createHash('sha256').update(value.bytes).digest('hex');
  return isRecord(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}
