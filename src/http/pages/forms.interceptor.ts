import {
  applyDecorators,
  CallHandler,
  ExecutionContext,
  Injectable,
  NestInterceptor,
  SetMetadata,
  UseInterceptors,
} from '@nestjs/common';
import { FastifyReply } from 'fastify';
import { from, lastValueFrom, Observable } from 'rxjs';
import { Failure } from '../../platform/errors/failure';
import { BareEndpoint, replyOf, requestOf } from '../endpoint';
import { Browsers } from './browsers';
import { PageWriter } from './page';
import { keptHeaders, PageMemory, type PageReply } from './page-memory';

const RUNS_AGAIN = 'runs-again';

/**
 * Makes a form safe to send twice, and to go Back to. A second tap gets the first one's reply, and a page that
 * answers a POST is fetched by a GET, since a browser cannot return to a POST without sending it again.
 */
@Injectable()
export class FormsInterceptor implements NestInterceptor {
  constructor(
    private readonly memory: PageMemory,
    private readonly browsers: Browsers,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler<string>): Observable<string> {
    const page = new PageWriter(requestOf(context), replyOf(context));
    return from(this.answer(page, next, Reflect.getMetadata(RUNS_AGAIN, context.getHandler()) === true));
  }

  private async answer(page: PageWriter, next: CallHandler<string>, runsAgain: boolean): Promise<string> {
    const { request, reply } = page;
    const browser = this.browsers.knownMarkOf(page);
    if (!browser) return lastValueFrom(next.handle());
    const work = async (): Promise<PageReply> => {
      const body = await lastValueFrom(next.handle()).catch((error: unknown) => {
        if (!(error instanceof Failure) || error.cause) throw error;
        request.exchange.fault = error.faults[0];
        return page.showFailure(error);
      });
      return { status: reply.statusCode, headers: keptHeaders(reply), body };
    };
    const answer = await (runsAgain
      ? work()
      : this.memory.once(JSON.stringify([browser, request.url, request.body]), work));
    const address = await this.memory.addressOf(page, browser, answer);
    if (!address) return give(reply, answer);
    reply.removeHeader('retry-after');
    return page.redirect(address);
  }
}

export function give(reply: FastifyReply, { status, headers, body }: PageReply): string {
  reply.code(status);
  for (const [name, value] of Object.entries(headers)) if (value !== undefined) reply.header(name, value);
  return body;
}

/** A page that takes a form. One that `runsAgain` is harmless twice, and would be stale if it were repeated. */
export function FormEndpoint({ runsAgain = false } = {}): MethodDecorator {
  return applyDecorators(
    BareEndpoint({ access: 'public', page: true }),
    SetMetadata(RUNS_AGAIN, runsAgain),
    UseInterceptors(FormsInterceptor),
  );
}
