import { randomBytes } from 'node:crypto';
import { type Call, type Reaction, type Reply, StandIn } from '../stand-in';
import { sampleCalendar } from './sample-timetable';
import { UclApi } from './ucl-api';

const FEEDS = '/timetable/ics/';
const SAMPLE_TOKEN = 'SAMPLE00000000';

/** A calendar, or any other way to react. A promise holds the answer back until it settles. */
export type Feed = string | Buffer | Promise<Reaction> | { readonly reaction: Reaction };

const page = (status: number, heading: string): Reply => ({
  status,
  headers: { 'content-type': 'text/html' },
  body: `<!doctype html><html><body><h1>${heading}</h1></body></html>`,
});

export const calendarReply = (body: string | Buffer): Reply => ({
  headers: { 'content-type': 'text/calendar' },
  body,
});

/** The ways in which a link fails to give a calendar. */
export const FEED_MISHAPS = {
  revoked: { reaction: page(404, 'Not found') },
  outage: { reaction: page(503, 'Service unavailable') },
  html: { reaction: page(200, 'Sign in') },
  stall: { reaction: 'stall' },
  hangUp: { reaction: 'hang-up' },
} as const satisfies Record<string, Feed>;

export const redirectTo = (location: string): Feed => ({ reaction: { status: 302, headers: { location } } });

/** UCL's calendar feeds and UCL API, on one loopback port. */
export class UclStandIn extends StandIn {
  readonly api = new UclApi();
  private readonly feeds = new Map<string, Feed>();
  private readonly fetches = new Map<string, number>();

  static start(): Promise<UclStandIn> {
    return new UclStandIn().listen();
  }

  /** The settings that point a server here, and leave UCL API off. */
  get urlSettings(): Record<string, string> {
    return { TIMETABLE_FEED_ORIGINS: this.url, UCL_API_URL: this.url };
  }

  get settings(): Record<string, string> {
    return { ...this.urlSettings, UCL_API_APP_ID: this.api.appId, UCL_API_APP_SECRET: this.api.secret };
  }

  /** Its lessons are always around the present week. */
  get sampleLink(): string {
    return this.linkTo(SAMPLE_TOKEN);
  }

  /** Returns a new link, as a student would copy it. */
  publish(feed: Feed): string {
    const link = this.linkTo(randomBytes(7).toString('hex').toUpperCase());
    this.change(link, feed);
    return link;
  }

  change(link: string, feed: Feed): void {
    this.feeds.set(tokenOf(link), feed);
  }

  fetchesOf(link: string): number {
    return this.fetches.get(tokenOf(link)) ?? 0;
  }

  protected answer(call: Call): Reaction | Promise<Reaction> {
    if (!call.path.startsWith(FEEDS)) return this.api.answer(call);
    const token = tokenOf(call.path);
    this.fetches.set(token, this.fetchesOf(token) + 1);
    const feed = token === SAMPLE_TOKEN ? sampleCalendar() : (this.feeds.get(token) ?? FEED_MISHAPS.revoked);
    if (typeof feed === 'string' || Buffer.isBuffer(feed)) return calendarReply(feed);
    return 'reaction' in feed ? feed.reaction : feed;
  }

  private linkTo(token: string): string {
    return `${this.url.replace('http:', 'webcal:')}${FEEDS}${token}`;
  }
}

export function tokenOf(link: string): string {
  return link.slice(link.lastIndexOf('/') + 1);
}
