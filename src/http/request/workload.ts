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

  /** Once a body has been read, since any number of admitted requests may finish sending together. */
  confirm(): void {
    if (this.inFlight > this.settings.maxInFlight) throw new Failure(overloaded);
  }

  private count(reply: FastifyReply): void {
    const { raw } = reply;
    if (raw.closed) return;
    // A pipelined reply waits for its socket, and never closes if the client hangs up first.
    if (!raw.socket) return void raw.once('socket', () => this.count(reply));
    this.inFlight++;
    raw.on('close', this.release);
  }

  private readonly release = (): void => void this.inFlight--;
}
