import { Inject, Injectable } from '@nestjs/common';
import { suspended } from '../../http/access-faults';
import type { Caller, Visitor } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import { Failure, type Fault } from '../../platform/errors/failure';
import { conflict, forbidden } from '../../platform/errors/faults';
import { LOG, type Log } from '../../platform/logging/log';
import { fromNow, MINUTE } from '../../platform/time';
import { permit } from '../../users/credentials/policy';
import type { User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { IdentitiesService } from '../identities/identities.service';
import { newTicketKey, type TicketBook, Tickets } from '../tickets/tickets';
import type { LinkView } from './link.view';
import { noSuchProvider, Providers, type ReadyProvider } from './providers';

const LIFETIME = 10 * MINUTE;

const staleTrip = forbidden({
  en: 'This step has expired, was used already, or was begun in another browser. Start again.',
  zh: '此步骤已过期、已使用，或是在另一个浏览器中发起的，请重新开始。',
});

export const declined = conflict('declined', {
  en: 'The request was declined. Nothing has changed.',
  zh: '你已取消授权，未做任何更改。',
});

/** Why a browser was sent away: to link an account, or to sign in on the page with this id. */
type Purpose = { readonly userId: string } | { readonly signInId: string };

/** How a first step ended, for the sign-in page that is waiting on it. */
export type FirstStep =
  | { readonly userId: string; readonly method: string; readonly takenAt: number }
  | { readonly refusal: Fault };

/** Sends a browser to a provider and receives it back. `state` works once, and only in the browser that left. */
@Injectable()
export class RoundTripsService {
  /** By the id of the sign-in page, which only the browser that began it can open. */
  readonly firstSteps: TicketBook<FirstStep>;
  private readonly links: TicketBook<{ userId: string; provider: string }>;
  private readonly states: TicketBook<Purpose>;

  constructor(
    private readonly settings: Settings,
    private readonly providers: Providers,
    private readonly identities: IdentitiesService,
    private readonly users: UsersService,
    @Inject(LOG) private readonly log: Log,
    tickets: Tickets,
  ) {
    this.firstSteps = tickets.book('first step', 5 * MINUTE);
    this.links = tickets.book('link', LIFETIME);
    this.states = tickets.book('state', LIFETIME);
  }

  /** A mini-program cannot show a provider's pages, so it gets a link to open in a browser. */
  async offerLink(caller: Caller, name: string): Promise<LinkView> {
    const { userId } = caller;
    permit(caller, 'link-identity', userId);
    const key = newTicketKey();
    await this.links.put(key, { userId, provider: this.providers.get(name).name });
    return {
      authorizeUrl: `${this.settings.publicUrl}/auth/link?token=${key}`,
      expiresAt: fromNow(LIFETIME).toISOString(),
    };
  }

  async previewLink(key: string): Promise<{ user: User; provider: ReadyProvider }> {
    const link = await this.links.peek(key);
    if (!link) throw new Failure(staleTrip);
    return { user: await this.users.get(link.userId), provider: this.providers.get(link.provider) };
  }

  async followLink(key: string, browser: string): Promise<string> {
    const link = await this.links.take(key);
    if (!link) throw new Failure(staleTrip);
    return this.depart(link.provider, browser, { userId: link.userId });
  }

  beginSignIn(name: string, browser: string, signInId: string): Promise<string> {
    if (!this.providers.get(name).signsIn) throw new Failure(noSuchProvider);
    return this.depart(name, browser, { signInId });
  }

  /** With no `code`, the person refused: WeChat and UCL send no `error` to say so. */
  async comeBack(
    visitor: Visitor,
    name: string,
    browser: string,
    state: string,
    code?: string,
  ): Promise<Purpose> {
    const provider = this.providers.get(name);
    const purpose = await this.states.take(`${name} ${browser} ${state}`);
    if (!purpose) throw new Failure(staleTrip);
    const person = code ? provider.strategy.redeem(code) : Promise.reject(new Failure(declined));

    if ('userId' in purpose) {
      const vouched = await person;
      if ((await this.users.get(purpose.userId)).status === 'suspended') throw new Failure(suspended);
      await provider.link({ visitor, userId: purpose.userId, proof: 'ticket' }, vouched);
      return purpose;
    }
    const step = await person.then(
      async ({ outsider, name: given }) => ({
        method: name,
        takenAt: Date.now(),
        userId: (await this.identities.arrive(visitor, outsider, given)).userId,
      }),
      (error: unknown) => this.refusalFor(visitor, error),
    );
    await this.firstSteps.put(purpose.signInId, step);
    return purpose;
  }

  /** A provider that is down must not strand the member: the sign-in page says so, and offers the other ways. */
  refusalFor({ requestId }: Visitor, error: unknown): { refusal: Fault } {
    if (!(error instanceof Failure)) throw error;
    if (error.cause) this.log.warn({ requestId, err: error.cause }, 'A provider failed');
    return { refusal: error.faults[0] };
  }

  private async depart(name: string, browser: string, purpose: Purpose): Promise<string> {
    const state = newTicketKey();
    await this.states.put(`${name} ${browser} ${state}`, purpose);
    return this.providers.get(name).strategy.authorizeUrl(state);
  }
}
