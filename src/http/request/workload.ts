import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Settings } from '../../platform/config/settings';
import { Failure } from '../../platform/errors/failure';
import { overloaded } from '../../platform/errors/faults';

/** Bounds the requests being worked on. One more is refused at once, where a queue would make all of them late. */
@Injectable()
export class Workload {
  inFlight = 0;

  constructor(private readonly settings: Settings) {}

  admit({ raw, headers }: FastifyRequest, reply: FastifyReply): void {
    if (this.inFlight >= this.settings.maxInFlight) throw new Failure(overloaded);
    const hasBody = Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
    // A body that is still arriving is no work, and slow phones must not crowd the others out.
    if (hasBody) raw.once('end', () => this.count(reply));
    else this.count(reply);
  }

  private count({ raw }: FastifyReply): void {
    if (raw.closed) return;
    this.inFlight++;
    raw.on('close', this.release);
  }

  private readonly release = (): void => void this.inFlight--;
}
