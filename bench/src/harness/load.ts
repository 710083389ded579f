import autocannon from 'autocannon';
import { type Call, cycle, faultIn, send } from './call.js';
import type { ServerProcess } from './server-process.js';

export const CONNECTIONS = 50;

export interface Target {
  readonly server: ServerProcess;
  readonly calls: readonly Call[];
}

export interface Sample {
  readonly perSecond: number;
  readonly p99: number;
  /** Of the server's process, for each request. NaN where the system does not say. */
  readonly cpuMicroseconds: number;
  readonly megabytes: number;
}

/** Repeats the calls as fast as they are answered, and checks every reply. */
export async function load({ server, calls }: Target, seconds: number): Promise<Sample> {
  let fault: string | undefined;
  let firstReplyAt: number | undefined;
  const requests = calls.map((call): autocannon.Request => ({
    ...call,
    onResponse: (status, body) => {
      firstReplyAt ??= performance.now();
      fault ??= faultIn(call, status, body);
    },
  }));
  let connection = 0;
  const cpuBefore = server.cpuMicroseconds();
  const result = await autocannon({
    url: server.url,
    connections: CONNECTIONS,
    duration: seconds,
    // Stops on time, not at the next whole second.
    sampleInt: 100,
    setupClient: (client) => client.setRequests(shareOf(requests, connection++)),
  });
  if (fault) throw new Error(fault);
  if (result.errors > 0) throw new Error(`${server.url} had ${result.errors} connection errors or timeouts.`);
  if (firstReplyAt === undefined) throw new Error(`${server.url} gave no reply in ${seconds} s.`);
  // From the first reply, because autocannon's own clock includes the time that it takes to build requests.
  const perSecond = (result['2xx'] * 1000) / (performance.now() - firstReplyAt);
  // At once, because a process that is left idle gives memory back.
  const megabytes = server.residentMegabytes();
  // Each connection was cut off in a call. One more waits behind those, or their work would slow the next turn.
  await send(server, cycle(calls, 0));
  const cpuMicroseconds = (server.cpuMicroseconds() - cpuBefore) / (result['2xx'] + CONNECTIONS + 1);
  return { perSecond, p99: result.latency.p99, cpuMicroseconds, megabytes };
}

/** Given enough tokens, no two connections share one, so a server gains nothing by merging equal look-ups. */
function shareOf(requests: autocannon.Request[], connection: number): autocannon.Request[] {
  const shares = Math.min(CONNECTIONS, requests.length);
  return requests.filter((_, index) => index % shares === connection % shares);
}
