import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import {
  Logger,
  run,
  runMigrations,
  type Runner,
  type RunnerOptions,
  type TaskList,
  type WorkerEvents,
} from 'graphile-worker';
import { Pool } from 'pg';
import { DataSource } from 'typeorm';
import { poolOf } from '../database/driver';
import { lockNames, type Transaction } from '../database/transaction';
import { LOG, type Log } from '../logging/log';
import { Keyring } from '../secrets/keyring';
import { SECOND } from '../time';
import { openPayload, sealPayload } from './stored-jobs';

/** The waits between tries grow from 3 seconds to 6 hours, so these span two days and outlast a daily quota. */
const MAX_ATTEMPTS = 18;
const CONCURRENCY = 3;
const PATIENCE = 5 * SECOND;

/** Held by a worker's listening connection. PostgreSQL releases it however the worker ends. */
const signOfLife = (worker: string): string => `hashtextextended('worker ' || ${worker}, 0)`;

export interface Job<P> {
  /** The job exists if, and only if, `tx` commits. */
  enqueue(tx: Transaction, payload: P, runAt?: Date): Promise<void>;
  /** In one statement. They wait behind single jobs, for each of which somebody may be waiting. */
  enqueueAll(tx: Transaction, payloads: readonly P[]): Promise<void>;
}

/** Throws to be tried again. A job may run twice, so it must be safe to repeat. */
export type JobHandler<P> = (payload: P, attempt: { isLast: boolean }) => Promise<void>;

/** Work that follows a write, kept in PostgreSQL and run by whichever copy of the server is free. */
@Injectable()
export class Jobs implements OnModuleInit, OnModuleDestroy {
  private readonly tasks: TaskList = {};
  private readonly schedule: string[] = [];
  private readonly options: RunnerOptions & { pgPool: Pool };
  private runner?: Runner;
  private workerId?: string;
  private running = 0;
  private rescues?: NodeJS.Timeout;
  private stopped?: Promise<unknown>;

  constructor(
    private readonly database: DataSource,
    private readonly keyring: Keyring,
    @Inject(LOG) private readonly log: Log,
  ) {
    // A pool of its own, so that jobs and requests cannot starve each other.
    const pgPool = new Pool({ ...poolOf(database).options, max: CONCURRENCY + 1 });
    const onError = (err: Error): void => log.debug({ err }, 'A job connection was lost');
    pgPool.on('error', onError).on('connect', (client) => client.on('error', onError));
    const logger = new Logger(
      () => (level, message) => log[String(level) === 'error' ? 'warn' : 'debug'](message),
    );
    // Without batches, the library records a job's end in a promise that nobody awaits, whose failure kills the process.
    const preset = { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } };
    const events: WorkerEvents = new EventEmitter();
    events.on('pool:listen:success', ({ client, workerPool }) => {
      this.workerId = workerPool.id;
      const lock = `SELECT pg_advisory_lock(${signOfLife('$1')})`;
      // After the library's own queries on it.
      client.once('drain', () => void client.query(lock, [workerPool.id]).catch(onError));
    });
    events.on('job:start', () => this.running++).on('job:complete', () => this.running--);
    this.options = { pgPool, logger, events, preset, concurrency: CONCURRENCY, noHandleSignals: true };
  }

  /** The name is stored with each waiting job: never change one. */
  define<P>(name: string, handle: JobHandler<P>): Job<P> {
    this.tasks[name] = (sealed, { job }) => {
      return handle(openPayload<P>(this.keyring, sealed), { isLast: job.attempts >= job.max_attempts });
    };
    const add = async (
      tx: Transaction,
      payloads: readonly P[],
      priority: number,
      runAt?: Date,
    ): Promise<void> => {
      if (payloads.length === 0) return;
      const specs = payloads.map((payload) => ({
        identifier: name,
        // Encrypted, because a mail holds the very link and code that are stored only as hashes.
        payload: sealPayload(this.keyring, payload),
        run_at: runAt,
        max_attempts: MAX_ATTEMPTS,
        priority,
      }));
      await tx.query(
        `SELECT count(*) FROM graphile_worker.add_jobs(
           ARRAY(SELECT spec FROM json_populate_recordset(NULL::graphile_worker.job_spec, $1) AS spec))`,
        [JSON.stringify(specs)],
      );
    };
    return {
      enqueue: (tx, payload, runAt) => add(tx, [payload], 0, runAt),
      enqueueAll: (tx, payloads) => add(tx, payloads, payloads.length > 1 ? 1 : 0),
    };
  }

  /** Runs `work` on one copy of the server at each time that the crontab `pattern` names. */
  repeat(name: string, pattern: string, work: () => Promise<void>): void {
    this.tasks[name] = work;
    this.schedule.push(`${pattern} ${name} ?max=1&jobKey=${name}`);
  }

  async onModuleInit(): Promise<void> {
    await this.database.transaction(async (tx) => {
      await lockNames(tx, 'migrations');
      await runMigrations(this.options);
    });
  }

  /** A server works through the queue. A shell command only adds to it. */
  async startWorking(): Promise<void> {
    this.runner = await run({ ...this.options, taskList: this.tasks, crontab: this.schedule.join('\n') });
    void this.runner.promise.catch(() => undefined).then(() => this.resume());
    this.rescues ??= setInterval(() => void this.rescueAbandoned(), PATIENCE).unref();
  }

  /** Takes no more jobs, and waits up to `patience` for those under way. One that is cut off is run again later. */
  stopWorking(patience: number): Promise<unknown> {
    clearInterval(this.rescues);
    return (this.stopped ??= Promise.race([
      Promise.resolve(this.runner?.stop())
        .catch(() => undefined)
        .then(() => this.options.pgPool.end()),
      sleep(patience, undefined, { ref: false }),
    ]));
  }

  /** The queue itself would leave the jobs of a killed server locked for four hours. No job takes five minutes. */
  private async rescueAbandoned(): Promise<void> {
    // A job locked in the name of an idle worker was handed over just as its connection broke.
    const idleWorker = this.running === 0 ? this.workerId : null;
    await this.database
      .query(
        `SELECT graphile_worker.force_unlock_workers(array_agg(DISTINCT locked_by)) FROM graphile_worker.jobs
         WHERE locked_at < now() - interval '5 minutes'
            OR locked_at < now() - interval '5 seconds'
           AND (locked_by = $1 OR pg_try_advisory_xact_lock(${signOfLife('locked_by')}))
         HAVING count(*) > 0`,
        [idleWorker],
      )
      .catch((err: unknown) => this.log.debug({ err }, 'Cannot look for abandoned jobs'));
  }

  /** The library gives up after a long outage. The server does not. */
  private async resume(): Promise<void> {
    this.runner = undefined;
    await sleep(PATIENCE, undefined, { ref: false });
    if (this.stopped) return;
    await this.startWorking().catch((err: unknown) => {
      this.log.warn({ err }, 'Cannot resume the job queue');
      void this.resume();
    });
  }

  async onModuleDestroy(): Promise<void> {
    await this.stopWorking(PATIENCE);
  }
}
