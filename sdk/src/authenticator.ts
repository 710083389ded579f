import { buildCall, type Call } from './call';
import { hasCode, ownError } from './error';
import { type LoginReply, ROUTES } from './generated';
import type { Memory, SavedSession } from './memory';
import type { Platform } from './platform';
import { isLost, isRefusedForNow, type Sender } from './sender';

/** A token lasts 30 days, so a member who opens the app every few weeks stays signed in. */
const REFRESH_AFTER = 24 * 60 * 60 * 1000;

const sessionOf = ({ data }: LoginReply): SavedSession => ({
  token: data.token,
  userId: data.user.id,
  savedAt: Date.now(),
});

/** Keeps the member signed in, and never lets a call made for one account run as another. */
export class Authenticator {
  /** Rises when a session begins or ends, but not on a refresh. It tells a late reply from a current one. */
  private era = 0;
  private signOuts = 0;
  private signingIn?: Promise<LoginReply>;
  private endingToken?: Promise<unknown>;
  private refreshed?: SavedSession;

  constructor(
    private readonly sender: Sender,
    private readonly memory: Memory,
    private readonly loginCode: Platform['loginCode'],
    private readonly askOtp?: () => Promise<string>,
  ) {}

  get session(): SavedSession | null {
    return this.memory.saved.session;
  }

  private get canAwaitSignIn(): boolean {
    return this.signingIn !== undefined || (this.memory.saved.isSilent && this.loginCode !== undefined);
  }

  async send<T>(call: Call, isOptional = false): Promise<T> {
    if (!this.session && !isOptional && this.canAwaitSignIn) await this.signIn();
    const { session, era } = this;
    try {
      const reply = await this.sender.send<T>(call, session?.token);
      this.refreshIfOld();
      return reply;
    } catch (error) {
      if (!hasCode(error, 'invalid-token', 'unauthenticated', 'reauthentication-required')) throw error;
      if (!call.endsToken) await this.endingToken;
      // In a later era, a parallel call has dealt with it already.
      if (this.era === era && this.canAwaitSignIn) await this.signIn();
      else if (this.era === era && error.code === 'invalid-token') this.begin(null, false);
      const renewed = this.session;
      if (this.era === era || !(renewed || isOptional)) throw error;
      if (session && renewed && renewed.userId !== session.userId)
        throw ownError('account-changed', this.sender.locale);
      return this.sender.send<T>(call, renewed?.token);
    }
  }

  /** Callers at the same time share one `wx.login`. */
  signIn(): Promise<LoginReply> {
    return (this.signingIn ??= this.signInWithWechat());
  }

  async signInWith(call: Call, isSilent: boolean): Promise<LoginReply> {
    const { signOuts } = this;
    const reply = await this.sender.send<LoginReply>(call);
    if (this.signOuts === signOuts) this.begin(sessionOf(reply), isSilent);
    return reply;
  }

  async signOut(call: Call): Promise<void> {
    const { session } = this;
    this.signOuts++;
    this.begin(null, false);
    if (!session) return;
    await this.sender.send(call, session.token).catch((error: unknown) => {
      if (!hasCode(error, 'invalid-token')) throw error;
    });
  }

  async refresh(call: Call): Promise<LoginReply> {
    const { era } = this;
    return this.prolong(era, await this.send(call));
  }

  changePassword(call: Call): Promise<LoginReply> {
    return this.sendLast(call, async (sent: Promise<LoginReply>) => {
      const reply = await sent;
      if (this.session?.userId === reply.data.user.id) this.begin(sessionOf(reply));
      return reply;
    });
  }

  deleteAccount(call: Call): Promise<void> {
    return this.sendLast(call, (sent) => this.disowning(sent).then(() => this.begin(null, false)));
  }

  async linkWechat(call: Call): Promise<unknown> {
    const reply = await this.send(call);
    if (this.session) this.memory.save({ isSilent: true });
    return reply;
  }

  /** For a call after which WeChat may no longer lead to this account, so that `wx.login` would make a new one. */
  async disowning(sent: Promise<unknown>): Promise<void> {
    await sent.catch((error: unknown) => {
      if (isLost(error)) this.memory.save({ isSilent: false });
      throw error;
    });
    this.memory.save({ isSilent: false });
  }

  /** For a call that ends its own token. It gets one try, and calls that it cuts off wait for its outcome. */
  private sendLast<T>(call: Call, settle: (sent: Promise<T>) => Promise<T>): Promise<T> {
    const outcome = settle(this.send<T>({ ...call, endsToken: true, retries: 0 }));
    this.endingToken = outcome.catch(() => undefined);
    return outcome;
  }

  private begin(session: SavedSession | null, isSilent = this.memory.saved.isSilent): void {
    this.era++;
    this.signingIn = undefined;
    this.memory.save({ session, isSilent });
  }

  private prolong(era: number, reply: LoginReply): LoginReply {
    if (this.era === era) this.memory.save({ session: sessionOf(reply) });
    return reply;
  }

  private async signInWithWechat(): Promise<LoginReply> {
    const { era } = this;
    try {
      const reply = await this.exchangeCode().catch(async (error: unknown) => {
        if (!this.askOtp || !hasCode(error, 'otp-required')) throw error;
        return this.exchangeCode(await this.askOtp());
      });
      // A sign-out, or a sign-in with a password, that came meanwhile stands.
      if (this.era === era) this.begin(sessionOf(reply), true);
      return reply;
    } finally {
      if (this.era === era) this.signingIn = undefined;
    }
  }

  /** A refusal may have spent the code, so a try after one takes a new code. */
  private exchangeCode(otp?: string): Promise<LoginReply> {
    const attempt = async (): Promise<LoginReply> => {
      const call = buildCall(ROUTES.loginWithWechat, [], { code: await this.newCode(), otp });
      return this.sender.send({ ...call, spendsCode: true });
    };
    return this.sender.persist(attempt, isRefusedForNow);
  }

  private async newCode(): Promise<string> {
    try {
      if (!this.loginCode) throw new Error('There is no wx here.');
      return await this.loginCode();
    } catch (cause) {
      throw ownError('wx-login-failed', this.sender.locale, cause);
    }
  }

  /** In the background, and once: the old token stays valid, so a failure can wait for the next start. */
  private refreshIfOld(): void {
    const { session, era } = this;
    if (!session || session === this.refreshed || Math.abs(Date.now() - session.savedAt) < REFRESH_AFTER)
      return;
    this.refreshed = session;
    this.sender.send<LoginReply>(buildCall(ROUTES.refreshToken, []), session.token).then(
      (reply) => this.prolong(era, reply),
      () => undefined,
    );
  }
}
