import { Authenticator } from './authenticator';
import { buildCall, type Call, type CallOptions } from './call';
import { fetchPlatform } from './fetch-platform';
import { type Api, type LoginReply, ROUTES } from './generated';
import { Memory } from './memory';
import { type ListReply, paged } from './paging';
import type { Store } from './platform';
import { type Patience, Sender } from './sender';
import { type Wx, wxPlatform } from './wx-platform';

declare const wx: Partial<Wx> | undefined;

export interface ClientOptions extends Partial<Patience> {
  /** The server's PUBLIC_URL. */
  baseUrl: string;
  /** An API key or an OAuth2 access token, sent as it is. The client then keeps no session. */
  token?: string;
  /** The language of messages. By default WeChat's or the browser's. */
  locale?: string;
  /** Shown to staff beside each session. By default the mini-program's released version. */
  appVersion?: string;
  /** Where the session is kept. By default WeChat's storage; elsewhere it is not kept. */
  store?: Store;
  /** Asks a member who has a second factor for its code. */
  askOtp?: () => Promise<string>;
  /** By default the global one, if there is one. */
  wx?: Wx;
}

export interface Client extends Api {
  /** Signs in with `wx.login`. Calls do this by themselves, except after a sign-out or a password sign-in. */
  signIn(): Promise<LoginReply>;
  /** Asks for subscribe messages, and reports and returns the ids accepted. Call it in a tap, before any `await`. */
  askToSubscribe(templateIds: string[]): Promise<string[]>;
  /** The session's token, or null when signed out. */
  readonly token: string | null;
}

export function createClient(options: ClientOptions): Client {
  const { timeout = 15_000, retries = 3, maxWait = 10, token, locale } = options;
  const baseUrl = options.baseUrl.replace(/\/+$/, '');
  // A web page inside WeChat may have another `wx`, which sends no requests.
  const host = options.wx ?? (typeof wx === 'object' && wx.request ? (wx as Wx) : undefined);
  const platform = host ? wxPlatform(host, options.appVersion) : fetchPlatform();
  // By server, so that a sandbox's token never goes to the live one.
  const memory = new Memory(options.store ?? platform.store, `uclcssa:${baseUrl}`);
  const headers = {
    ...platform.headers,
    ...(locale && { 'Accept-Language': locale }),
    'Application-Id': memory.saved.applicationId,
  };
  const sender = new Sender(platform, `${baseUrl}/v1`, headers, { timeout, retries, maxWait });
  const auth = new Authenticator(sender, memory, platform.loginCode, options.askOtp);
  const ownWays = token ? {} : sessionChanges(auth);

  const client: Record<string, unknown> = {
    signIn: () => auth.signIn(),
    async askToSubscribe(templateIds: string[]) {
      const accepted = (templateIds.length > 0 && (await platform.askToSubscribe?.(templateIds))) || [];
      if (accepted.length > 0) await (client as unknown as Api).acceptWechatSubscriptions({ accepted });
      return accepted;
    },
    get token() {
      return token ?? auth.session?.token ?? null;
    },
  };
  for (const [name, route] of Object.entries(ROUTES)) {
    const [, path, access, kind] = route;
    const send: Send =
      ownWays[name as keyof Api] ??
      (access === 'none' || token
        ? (call) => sender.send(call, access === 'none' ? undefined : token)
        : (call) => auth.send(call, access === 'optional'));
    client[name] = (...args: unknown[]) => {
      const ids = args.splice(0, path.split('{').length - 1) as string[];
      const [input, callOptions] = (kind === 'none' ? [undefined, ...args] : args) as [Input?, CallOptions?];
      const run = async (given?: Input): Promise<unknown> => send(buildCall(route, ids, given, callOptions));
      return kind === 'page' ? paged(run as (query: Input) => Promise<ListReply>, input) : run(input);
    };
  }
  return client as unknown as Client;
}

type Input = Record<string, unknown>;
type Send = (call: Call) => Promise<unknown>;

/** The routes that bear on the session, or on where `wx.login` leads. */
function sessionChanges(auth: Authenticator): Partial<Record<keyof Api, Send>> {
  return {
    login: (call) => auth.signInWith(call, false),
    loginWithMailCode: (call) => auth.signInWith(call, false),
    loginWithWechat: (call) => auth.signInWith({ ...call, spendsCode: true }, true),
    logout: (call) => auth.signOut(call),
    refreshToken: (call) => auth.refresh(call),
    changePassword: (call) => auth.changePassword(call),
    deleteMe: (call) => auth.deleteAccount(call),
    linkWechat: (call) => auth.linkWechat({ ...call, spendsCode: true }),
    unlinkIdentity: (call) => auth.disowning(auth.send(call)),
  };
}
