import { randomUUID } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Call, type Caller, get, post, postPhoto, send } from '../harness/call.js';
import type { ServerProcess } from '../harness/server-process.js';
import type { Mailboxes } from './mailboxes.js';

export const STEPS = [
  'Sign in with WeChat',
  'Ask for a code',
  'Wait for its mail',
  'Enter the code',
  'Upload an avatar',
  'Ask to join',
  'Staff list requests',
  'Staff approve a batch',
  'Show the card',
  'Staff scan it',
] as const;
export type Step = (typeof STEPS)[number];

export const PHONES_AT_ONCE = 100;
export const SCANNERS = 2;
const BATCH = 100;
const PAUSE_BETWEEN_BATCHES_MS = 1000;

type Identified = { id: string };

/** The students and staff of one fair. All of them call from one address. */
export class Fairground {
  readonly times = new Map<Step, number[]>(STEPS.map((step) => [step, []]));
  private readonly phones = new Map<string, Caller>();
  /** Approved students, waiting at the door. */
  private readonly queue = new PassThrough({ objectMode: true });

  constructor(
    private readonly server: ServerProcess,
    private readonly mailboxes: Mailboxes,
    private readonly photo: Buffer,
    private readonly approver: Caller,
    private readonly scanners: readonly Caller[],
  ) {}

  /** Resolves when every student is through the door. */
  async run(students: number): Promise<void> {
    const opening = post('/doors', { name: "Freshers' fair", admits: 'paid' }, [], this.approver);
    const door = `/doors/${dataOf<Identified>(await send(this.server, opening)).id}`;
    let arrived = 0;
    const stand = async (): Promise<void> => {
      while (arrived < students) await this.join(arrived++);
    };
    // One iterator for all, which hands each student to the first scanner who is free.
    const line: AsyncIterableIterator<Caller> = this.queue[Symbol.asyncIterator]();
    const scan = async (scanner: Caller): Promise<void> => {
      for await (const phone of line) await this.enter(door, phone, scanner);
    };
    await Promise.all([
      ...Array.from({ length: PHONES_AT_ONCE }, stand),
      this.approve(students),
      ...this.scanners.map(scan),
    ]);
    await send(this.server, get(door, this.approver, [`"headcount":${students},`]));
  }

  private async join(index: number): Promise<void> {
    const applicationId = randomUUID();
    const signIn = post('/auth/wechat', { code: `fresher${index}` }, ['"token":"']);
    const { token, user } = await this.call<{ token: string; user: Identified }>('Sign in with WeChat', {
      ...signIn,
      headers: { ...signIn.headers, 'application-id': applicationId },
    });
    const phone = { userId: user.id, token, applicationId };
    this.phones.set(user.id, phone);

    const email = `zc${index}@ucl.ac.uk`;
    const mail = this.mailboxes.next(email);
    const asking = post('/requests', { type: 'uclverification', email }, ['"status":"pending"'], phone);
    const { id } = await this.call<Identified>('Ask for a code', asking);
    const code = /(?<![\w-])\d{6}(?![\w-])/.exec(await this.timed('Wait for its mail', mail))?.[0];
    await this.call(
      'Enter the code',
      post(`/requests/${id}/complete`, { code }, ['"status":"completed"'], phone),
    );

    await this.call('Upload an avatar', postPhoto(this.photo, phone));
    await this.call('Ask to join', post('/requests', { type: 'upgrade' }, ['"status":"pending"'], phone));
  }

  private async approve(students: number): Promise<void> {
    const list = get(`/requests?type=upgrade&status=pending&per_page=${BATCH}`, this.approver, []);
    for (let done = 0; done < students;) {
      const waiting = await this.call<(Identified & { userId: string })[]>('Staff list requests', list);
      if (waiting.length > 0) {
        const body = { ids: waiting.map(({ id }) => id), decision: 'approve' };
        const proof = [`"done":${waiting.length},`];
        await this.call('Staff approve a batch', post('/request-decisions', body, proof, this.approver));
        for (const { userId } of waiting) this.queue.write(this.phones.get(userId));
        done += waiting.length;
      }
      if (waiting.length < BATCH && done < students) await sleep(PAUSE_BETWEEN_BATCHES_MS);
    }
    this.queue.end();
  }

  private async enter(door: string, phone: Caller, scanner: Caller): Promise<void> {
    const card = get('/users/me/card', phone, ['"image":"data:', '"avatar":"http']);
    const { code } = await this.call<{ code: string }>('Show the card', card);
    const proof = ['"result":"admitted"', `"userId":"${phone.userId}"`];
    await this.call('Staff scan it', post(`${door}/entries`, { code }, proof, scanner));
  }

  private async call<Data>(step: Step, call: Call): Promise<Data> {
    return dataOf<Data>(await this.timed(step, send(this.server, call)));
  }

  private async timed<Result>(step: Step, work: Promise<Result>): Promise<Result> {
    const start = performance.now();
    const result = await work;
    this.times.get(step)?.push(performance.now() - start);
    return result;
  }
}

function dataOf<Data>(reply: string): Data {
  return (JSON.parse(reply) as { data: Data }).data;
}
