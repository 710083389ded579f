import { buildCall, type Call } from './call';
import { hasCode, ownError } from './error';
import { type LoginReply, ROUTES } from './generated';
import type { Memory, SavedSession } from './memory';
import type { Platform } from './platform';
import { isLost, isRefusedForNow, type Sender } from './sender';

/** A token lasts 30 days, so a member who opens the app every few weeks stays signed in. */
const REFRESH_AFTER = 24 * 60 * 60 * 1000;

/** Keeps the member signed in, and never lets a call made for one account run as another. */
export class Authenticator {
  private signingIn?: Promise<LoginReply>;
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

  private get canSignInSilently(): boolean {
    return this.memory.saved.isSilent && this.loginCode !== undefined;
  }

  async send<T>(call: Call, isOptional: boolean): Promise<T | undefined> {
    if (!this.session && !isOptional && this.canSignInSilently) await this.signIn();
    const { session } = this;
    try {
      const reply = await this.sender.send<T>(call, session?.token);
      this.refreshIfOld();
      return reply;
    } catch (error) {
      if (!hasCode(error, 'invalid-token', 'unauthenticated', 'reauthentication-required')) throw error;
      // If the session is another by now, a parallel call has signed in already.
      if (this.session === session && this.canSignInSilently) await this.signIn();
      else if (this.session === session && error.code === 'invalid-token') this.forget();
      const renewed = this.session;
      if (renewed === session || !(renewed || isOptional)) throw error;
      if (session && renewed && renewed.userId !== session.userId)
        throw ownError('account-changed', this.sender.locale);
      return this.sender.send<T>(call, renewed?.token);
    }
  }

  /** Callers at the same time share one `wx.login`. */
  signIn(): Promise<LoginReply> {
    return (this.signingIn ??= this.signInWithWechat().finally(() => (this.signingIn = undefined)));
  }

  keep({ data: { token, user } }: LoginReply, isSilent = this.memory.saved.isSilent): void {
    this.memory.save({ session: { token, userId: user.id, savedAt: Date.now() }, isSilent });
  }

  forget(): void {
    this.memory.save({ session: null, isSilent: false });
  }

  private async signInWithWechat(): Promise<LoginReply> {
    const before = this.memory.saved;
    const reply = await this.exchangeCode().catch(async (error: unknown) => {
      if (!this.askOtp || !hasCode(error, 'otp-required')) throw error;
      return this.exchangeCode(await this.askOtp());
    });
    // A sign-out, or a sign-in with a password, that came meanwhile stands.
    if (this.memory.saved.isSilent || !before.isSilent) this.keep(reply, true);
    return reply;
  }

  /** A lost reply is asked for again with the same code. A refusal may have spent it, so that needs a new one. */
  private exchangeCode(otp?: string): Promise<LoginReply> {
    const attempt = async (): Promise<LoginReply> => {
      const code = await this.newCode();
      return (await this.sender.send<LoginReply>(
        buildCall(ROUTES.loginWithWechat, [], { code, otp }),
        undefined,
        isLost,
      ))!;
    };
    return this.sender.persist(attempt, isRefusedForNow);
  }

  private newCode(): Promise<string> {
    return (this.loginCode?.() ?? Promise.reject(new Error('There is no wx here.'))).catch(
      (cause: unknown) => {
        throw ownError('wx-login-failed', this.sender.locale, cause);
      },
    );
  }

  /** In the background, and once: the old token stays valid, so a failure can wait for the next start. */
  private refreshIfOld(): void {
    const { session } = this;
    if (!session || session === this.refreshed || Math.abs(Date.now() - session.savedAt) < REFRESH_AFTER)
      return;
    this.refreshed = session;
    this.sender.send<LoginReply>(buildCall(ROUTES.refreshToken, []), session.token).then(
      (reply) => this.session === session && this.keep(reply!),
      () => undefined,
    );
  }
}
