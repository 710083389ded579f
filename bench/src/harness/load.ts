import autocannon from 'autocannon';

export const CONNECTIONS = 50;

export interface Caller {
  readonly userId: string;
  readonly token: string;
}

export interface Target {
  readonly url: string;
  readonly callers: readonly Caller[];
  /** What each reply must hold, where it does not name its caller. */
  readonly expected?: string;
}

export interface Sample {
  readonly perSecond: number;
  readonly p99: number;
}

/** Every reply must be a 2xx that names its own caller: Better Auth answers a bad token with `200 null`. */
export async function load({ url, callers, expected }: Target, seconds: number): Promise<Sample> {
  let wrongReply: string | undefined;
  let firstReplyAt: number | undefined;
  const requests = callers.map(({ userId, token }): autocannon.Request => {
    const proof = expected ?? `"id":"${userId}"`;
    return {
      headers: { authorization: `Bearer ${token}`, 'user-agent': 'uclcssa-api-bench' },
      onResponse: (status, body) => {
        firstReplyAt ??= performance.now();
        if (status >= 300 || !body.includes(proof)) wrongReply ??= `${status} ${body} to ${userId}`;
      },
    };
  });
  let connection = 0;
  const result = await autocannon({
    url,
    connections: CONNECTIONS,
    duration: seconds,
    // Stops on time, not at the next whole second.
    sampleInt: 100,
    setupClient: (client) => client.setRequests(shareOf(requests, connection++)),
  });
  if (wrongReply) throw new Error(`${url} gave a wrong reply: ${wrongReply}`);
  if (result.errors > 0) throw new Error(`${url} had ${result.errors} connection errors or timeouts.`);
  if (firstReplyAt === undefined) throw new Error(`${url} gave no reply in ${seconds} s.`);
  // From the first reply, because autocannon's own clock includes the time that it takes to build requests.
  return { perSecond: (result['2xx'] * 1000) / (performance.now() - firstReplyAt), p99: result.latency.p99 };
}

/** Given enough tokens, no two connections share one, so a server gains nothing by merging equal look-ups. */
function shareOf(requests: autocannon.Request[], connection: number): autocannon.Request[] {
  const shares = Math.min(CONNECTIONS, requests.length);
  return requests.filter((_, index) => index % shares === connection % shares);
}
