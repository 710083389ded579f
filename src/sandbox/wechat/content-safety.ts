import { randomUUID } from 'node:crypto';
import { SECOND } from '../../platform/time';
import { json, type Reply } from '../stand-in';
import type { Phones } from './phones';
import type { Pusher } from './pusher';
import { type Fields, refuse } from './wire';

type Verdict = 'pass' | 'review' | 'risky' | 'failure';

const WORDS: readonly [RegExp, Verdict][] = [
  [/risky|违规/i, 'risky'],
  [/doubtful|可疑/i, 'review'],
  [/outage|故障/i, 'failure'],
];

/** By an image's mean colour: red, yellow and magenta. */
const COLOURS: readonly [number[], Verdict][] = [
  [[255, 0, 0], 'risky'],
  [[255, 255, 0], 'review'],
  [[255, 0, 255], 'failure'],
];

const FORMATS = ['jpeg', 'png', 'gif'];
const DOWNLOAD_FAILED = { errcode: -1008, errmsg: 'download failed', detail: [] };

/** WeChat's checks of text and images, in which chosen words and colours give each verdict. */
export class ContentSafety {
  /** While this is a list, verdicts on images wait in it, and each is pushed when it is called. */
  held?: (() => Promise<number>)[];

  constructor(
    private readonly phones: Phones,
    private readonly pushes: Pusher,
  ) {}

  checkText(fields: Fields): Reply {
    const { content } = fields;
    if (typeof content !== 'string' || !content || content.length > 2500) return refuse(47001);
    const verdict = WORDS.find(([word]) => word.test(content))?.[1] ?? 'pass';
    return (
      this.objection(fields) ??
      (verdict === 'failure' ? refuse(-1) : json({ ...judged(verdict), trace_id: randomUUID() }))
    );
  }

  checkImage(fields: Fields): Reply {
    const { media_url: url, media_type: type } = fields;
    if (typeof url !== 'string' || type !== 2) return refuse(47001);
    const objection = this.objection(fields);
    if (objection) return objection;
    const traceId = randomUUID();
    // Like WeChat, it gives up on a server that does not answer.
    this.report(url, traceId).catch(() => undefined);
    return json({ errcode: 0, errmsg: 'ok', trace_id: traceId });
  }

  private objection({ version, scene, openid }: Fields): Reply | undefined {
    if (version !== 2) return refuse(47001);
    if (![1, 2, 3, 4].includes(scene as number)) return refuse(40129);
    if (!this.phones.knows(openid)) return refuse(40003);
    return this.phones.hasVisitedLately(openid) ? undefined : refuse(61010);
  }

  private async report(url: string, traceId: string): Promise<void> {
    const verdict = await judgeImage(new URL(url)).catch(() => 'failure' as const);
    const push = (): Promise<number> =>
      this.pushes.send('wxa_media_check', {
        appid: this.pushes.appId,
        trace_id: traceId,
        version: 2,
        ...(verdict === 'failure' ? DOWNLOAD_FAILED : judged(verdict)),
      });
    if (this.held) this.held.push(push);
    else await push();
  }
}

function judged(suggest: Verdict): Fields {
  const result = { suggest, label: suggest === 'pass' ? 100 : 21000 };
  const detail = [{ strategy: 'content_model', errcode: 0, ...result, prob: 90 }];
  return { errcode: 0, errmsg: 'ok', result, detail };
}

async function judgeImage(url: URL): Promise<Verdict> {
  // A stand-in never leaves this machine.
  if (!['127.0.0.1', 'localhost'].includes(url.hostname)) return 'failure';
  const response = await fetch(url, { redirect: 'error', signal: AbortSignal.timeout(10 * SECOND) });
  const { default: sharp } = await import('sharp');
  const image = sharp(await response.arrayBuffer());
  if (!FORMATS.includes((await image.metadata()).format)) return 'failure';
  const { channels } = await image.stats();
  const isNear = (colour: number[]): boolean =>
    colour.every((level, index) => Math.abs((channels[index]?.mean ?? NaN) - level) < 24);
  return COLOURS.find(([colour]) => isNear(colour))?.[1] ?? 'pass';
}
