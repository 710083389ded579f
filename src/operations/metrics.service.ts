import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Gauge, Registry } from 'prom-client';
import { DataSource } from 'typeorm';
import { FinishedRequests } from '../http/request/finished-requests';
import { Workload } from '../http/request/workload';
import { CallCounter } from '../http/throttling/call-counter';
import { Settings } from '../platform/config/settings';
import { poolOf } from '../platform/database/driver';
import { queueState } from '../platform/jobs/queue-state';
import { RELEASE } from '../platform/release';
import { SECOND } from '../platform/time';

const BUCKETS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10];

/** Prometheus metrics of this copy. Without METRICS_TOKEN, nothing is loaded or counted. */
@Injectable()
export class MetricsService implements OnModuleInit {
  private registry!: Registry;
  private gauges!: Record<'inFlight' | 'databaseUp' | 'connections' | 'jobs' | 'redisUp', Gauge>;

  constructor(
    private readonly settings: Settings,
    private readonly database: DataSource,
    private readonly finished: FinishedRequests,
    private readonly workload: Workload,
    private readonly calls: CallCounter,
  ) {}

  async onModuleInit(): Promise<void> {
    if (!this.settings.metricsToken) return;
    const { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } = await import('prom-client');
    const register = (this.registry = new Registry());
    const metric = (
      name: string,
      help: string,
      ...labelNames: string[]
    ): ConstructorParameters<typeof Gauge>[0] & { collect?: never } => ({
      name: `uclcssa_${name}`,
      help,
      labelNames,
      registers: [register],
    });
    collectDefaultMetrics({ register });
    new Gauge(metric('info', 'The running release.', 'version')).set({ version: RELEASE.version }, 1);
    this.gauges = {
      inFlight: new Gauge(metric('requests_in_flight', 'Requests being worked on.')),
      databaseUp: new Gauge(metric('database_up', 'Whether the database answered this scrape.')),
      connections: new Gauge(
        metric('database_connections', 'The pool, and callers waiting for it.', 'state'),
      ),
      jobs: new Gauge(metric('jobs', 'The queue that all copies share.', 'state')),
      redisUp: new Gauge(metric('redis_up', 'Whether Redis took a count at this scrape.')),
    };

    const requests = new Counter(
      metric('requests_total', 'Requests answered.', 'method', 'route', 'status', 'code'),
    );
    const durations = new Histogram({
      ...metric('request_duration_seconds', 'Time to answer.', 'method', 'route'),
      buckets: BUCKETS,
    });
    this.finished.listen(({ method, route, status, errorCode, durationMs }) => {
      // Patterns, never URLs, so that no caller can make new series.
      const labels = route ? { method, route } : { method: '', route: '' };
      requests.inc({ ...labels, status, code: errorCode ?? '' });
      durations.observe(labels, durationMs / SECOND);
    });
  }

  async render(): Promise<string> {
    const { inFlight, databaseUp, connections, jobs, redisUp } = this.gauges;
    const { totalCount, idleCount, waitingCount } = poolOf(this.database);
    inFlight.set(this.workload.inFlight);
    setStates(connections, { busy: totalCount - idleCount, idle: idleCount, waiting: waitingCount });
    const queue = await queueState(this.database).catch(() => null);
    databaseUp.set(queue ? 1 : 0);
    setStates(jobs, { ...queue });
    if (this.settings.redisUrl) redisUp.set((await this.calls.isShared()) ? 1 : 0);
    else redisUp.remove();
    return this.registry.metrics();
  }
}

function setStates(gauge: Gauge, values: Record<string, number>): void {
  gauge.reset();
  for (const [state, value] of Object.entries(values)) gauge.set({ state }, value);
}
