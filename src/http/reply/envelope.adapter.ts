import type { Server } from 'node:http';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyHttpOptions, FastifyReply } from 'fastify';
import { Outcome } from './outcome';
import type { ReplyWriter } from './reply-writer';

/** Puts what a handler returns into the envelope. An interceptor could, but Nest's costs a quarter of a read. */
export class EnvelopeAdapter extends FastifyAdapter {
  constructor(
    private readonly writer: ReplyWriter,
    options: FastifyHttpOptions<Server> & { skipMiddie: boolean },
  ) {
    super(options);
  }

  override reply(reply: FastifyReply, result: unknown): FastifyReply {
    const { rules, representation } = reply.request.exchange;
    if (rules?.bare) return super.reply(reply, result);
    if (representation.download) return super.reply(reply.header('cache-control', 'no-store'), result);
    const body = this.writer.success(reply.request, reply, Outcome.of(result));
    // Nest awaits what this returns, so a dialect's failure reaches the filter.
    return (
      body instanceof Promise ? body.then((bytes) => void reply.send(bytes)) : void reply.send(body)
    ) as never;
  }
}
