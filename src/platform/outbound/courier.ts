import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, OnModuleDestroy, Type } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { columnsOf, runPrepared } from '../database/driver';
import { rootMessage } from '../errors/operator-error';
import { LOG, type Log } from '../logging/log';
import { fromNow, HOUR, MINUTE, SECOND } from '../time';
import type { Call } from './call.entity';
import { type Answer, isDelivered, OUTBOUND_TIMEOUT } from './outbound';

/** About three days in all. */
const WAITS = [
  3 * SECOND,
  10 * SECOND,
  30 * SECOND,
  MINUTE,
  5 * MINUTE,
  30 * MINUTE,
  ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR),
];
const AT_ONCE = 8;
/** A call that was taken this long ago and has no outcome belongs to a server that died. */
const LEASE = OUTBOUND_TIMEOUT + 5 * SECOND;
const LONGEST_PAUSE = 30 * SECOND;

export interface Route<C extends Call> {
  readonly entity: Type<C>;
  /** The calls' column that names their endpoint. */
  readonly endpointColumn: string;
  /** A query for the `id`s of the endpoints that take calls. */
  readonly endpoints: string;
  send(call: C): Promise<Answer>;
}

/**
 * Makes the calls to partners that writes have queued, and retries them. Each endpoint has a lane of its own,
 * outside the job queue's few workers, so that one which hangs delays neither mail nor any other endpoint.
 */
@Injectable()
export class Courier implements OnModuleDestroy {
  private readonly routes: Route<Call>[] = [];
  private readonly lanes = new Set<string>();
  private isStopped = false;

  constructor(
    private readonly database: DataSource,
    @Inject(LOG) private readonly log: Log,
  ) {}

  serve<C extends Call>(route: Route<C>): void {
    this.routes.push(route);
  }

  /** A server makes the calls. A shell command only queues them. */
  async startWorking(): Promise<void> {
    while (await this.pause(SECOND / 2))
      await this.openLanes().catch((err: unknown) =>
        this.log.debug({ err }, 'Cannot look for calls to partners'),
      );
  }

  onModuleDestroy(): void {
    this.isStopped = true;
  }

  private async openLanes(): Promise<void> {
    const due = this.routes.map(
      (
        { entity, endpointColumn, endpoints },
        index,
      ) => `SELECT ${index} AS route, id FROM (${endpoints}) e WHERE EXISTS
        (SELECT FROM ${this.database.getMetadata(entity).tableName} WHERE ${endpointColumn} = e.id AND next_attempt_at <= now())`,
    );
    for (const { route, id } of await runPrepared<{ route: number; id: string }>(
      this.database.manager,
      due.join(' UNION ALL '),
      [],
    )) {
      const lane = `${route} ${id}`;
      if (this.lanes.has(lane)) continue;
      this.lanes.add(lane);
      void this.drain(this.routes[route]!, id)
        .catch((err: unknown) => this.log.debug({ err }, 'Calls to a partner were interrupted'))
        .finally(() => this.lanes.delete(lane));
    }
  }

  private async drain(route: Route<Call>, endpointId: string): Promise<void> {
    for (let pause = 0; await this.pause(pause);) {
      const calls = await this.take(route, endpointId);
      if (calls.length === 0) return;
      const answers = await Promise.all(calls.map((call) => this.attempt(route, call)));
      // An endpoint in trouble is not sent the rest of its backlog at full speed.
      const backedOff = answers.some(isDelivered) ? 0 : Math.min(pause * 2 || SECOND / 4, LONGEST_PAUSE);
      pause = Math.max(backedOff, ...answers.map(({ retryAfter = 0 }) => Math.min(retryAfter, 5 * MINUTE)));
    }
  }

  private async take(
    { entity, endpointColumn, endpoints }: Route<Call>,
    endpointId: string,
  ): Promise<Call[]> {
    const { tableName } = this.database.getMetadata(entity);
    return runPrepared<Call>(
      this.database.manager,
      `WITH due AS MATERIALIZED (
         SELECT id FROM ${tableName} WHERE ${endpointColumn} = $1 AND next_attempt_at <= now() AND $1 IN (${endpoints})
          ORDER BY next_attempt_at LIMIT ${AT_ONCE} FOR UPDATE SKIP LOCKED)
       UPDATE ${tableName} c SET attempts = attempts + 1, next_attempt_at = $2 FROM due WHERE c.id = due.id
       RETURNING ${columnsOf(this.database, entity, 'c')}`,
      [endpointId, fromNow(LEASE)],
    );
  }

  private async attempt(route: Route<Call>, call: Call): Promise<Answer> {
    let lastError: string | null = null;
    const answer = await route.send(call).catch((error: unknown): Answer => {
      lastError = rootMessage(error).slice(0, 200);
      return { status: 0 };
    });
    const wait = isDelivered(answer) ? undefined : WAITS[call.attempts - 1];
    await this.database.manager.update(
      route.entity,
      { id: call.id },
      {
        lastStatus: answer.status || null,
        lastError,
        deliveredAt: isDelivered(answer) ? new Date() : null,
        // With jitter, so that a backlog does not come due all at once.
        nextAttemptAt: wait
          ? fromNow(Math.max(wait * (1 + Math.random() / 10), answer.retryAfter ?? 0))
          : null,
      },
    );
    if (!wait && !isDelivered(answer))
      this.log.warn(
        { callId: call.id, kind: route.entity.name, status: answer.status, reason: lastError },
        'A call to a partner was given up',
      );
    return answer;
  }

  /** False once the server is stopping. */
  private pause(milliseconds: number): Promise<boolean> {
    return sleep(milliseconds, undefined, { ref: false }).then(() => !this.isStopped);
  }
}
