import { getDefaultAutoSelectFamilyAttemptTimeout, isIP } from 'node:net';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Client, type Pool, type PoolClient } from 'pg';
import { DataSource } from 'typeorm';
import { LOG, type Log } from '../logging/log';
import { SECOND } from '../time';
import { poolOf } from './driver';

const PROBE_TIMEOUT = 1.5 * SECOND;

/** A name's first address may be a dead one, which has to be waited out. */
const probeTimeout = (host: string): number =>
  PROBE_TIMEOUT + (isIP(host) || host.startsWith('/') ? 0 : getDefaultAutoSelectFamilyAttemptTimeout());

/**
 * A frozen or unreachable database closes no connection, so its callers would wait for ever. A time limit on
 * queries would also end long, healthy ones; this cuts them only when a new connection gets no answer either.
 */
@Injectable()
export class DatabaseWatchdog implements OnApplicationShutdown {
  private readonly pool: Pool;
  private readonly busy = new Set<PoolClient>();
  private readonly timer: NodeJS.Timeout;
  private hasProgressed = false;

  constructor(
    database: DataSource,
    @Inject(LOG) private readonly log: Log,
  ) {
    this.pool = poolOf(database)
      .on('acquire', (client) => this.busy.add(client))
      .on('release', (error, client) => {
        this.busy.delete(client);
        this.hasProgressed ||= !error;
      });
    this.timer = setTimeout(
      () => void this.inspect().finally(() => this.timer.refresh()),
      SECOND / 2,
    ).unref();
  }

  onApplicationShutdown(): void {
    clearTimeout(this.timer);
  }

  private async inspect(): Promise<void> {
    // Twice, since one probe can time out merely because this process was busy.
    if ((await this.isStuck()) && (await this.isStuck())) {
      this.log.error('The database does not answer; dropping the connections that wait for it');
      for (const client of this.busy) client.connection.stream.destroy();
    }
    this.hasProgressed = false;
  }

  private async isStuck(): Promise<boolean> {
    const [waiting] = this.busy;
    if (!waiting || this.hasProgressed) return false;
    const probe = new Client({ ...this.pool.options, connectionTimeoutMillis: probeTimeout(waiting.host) });
    // A refusal is an answer too.
    const isSilent = await probe
      .on('error', () => undefined)
      .connect()
      .then(
        () => false,
        (error: Error) => error.message === 'timeout expired',
      );
    void probe.end();
    return isSilent && !this.hasProgressed;
  }
}
