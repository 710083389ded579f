import { Injectable } from '@nestjs/common';
import { Secret, TOTP } from 'otpauth';
import { DataSource, LessThan } from 'typeorm';
import type { Actor, Caller } from '../../platform/access/actor';
import { Brand } from '../../platform/brand/brand';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { conflict, invalid } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { qrImage } from '../../platform/qr-image';
import { Keyring } from '../../platform/secrets/keyring';
import { tidyCode } from '../../platform/text/typed';
import { AccountData } from '../../users/account-data';
import { permit } from '../../users/credentials/policy';
import type { User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { AccountReclaimed } from '../account-reclaimed';
import { SignInsVoided } from '../in-flight/in-flight';
import { SessionsService } from '../sessions/sessions.service';
import type { RecoveryCodesView, SecondFactorView, SetupView } from './second-factor.dto';
import { SecondFactor } from './second-factor.entity';

const RECOVERY_CODES = 10;

export const alreadyOn = conflict('second-factor-on', {
  en: 'The second factor is on already. Turn it off first.',
  zh: '两步验证已开启，请先关闭。',
});
export const notOn = conflict('second-factor-off', {
  en: 'No second factor has been set up.',
  zh: '尚未设置两步验证。',
});

const wrongFirstCode = invalid(
  'authentification_code',
  { en: "The code is wrong. Check the phone's clock.", zh: '验证码不正确，请检查手机时间是否准确。' },
  { resource: 'SecondFactor', field: 'code' },
);

/** TOTP, with single-use recovery codes. */
@Injectable()
export class SecondFactorService {
  constructor(
    private readonly database: DataSource,
    private readonly keyring: Keyring,
    private readonly brand: Brand,
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
    private readonly events: Events,
    accountData: AccountData,
  ) {
    events.on(AccountReclaimed, async (tx, { actor, userId, removed }) => {
      const user = await users.lock(tx, userId);
      if (user.hasSecondFactor) removed.push('second factor');
      await this.clear(tx, actor, user);
    });
    // An intruder may have seen the secret of a set-up that was never finished.
    events.on(SignInsVoided, (tx, { userId }) =>
      tx.query(
        'DELETE FROM second_factors USING users WHERE user_id = id AND id = $1 AND NOT has_second_factor',
        [userId],
      ),
    );
    accountData.register({
      tables: ['second_factors'],
      export: async (tx, user) => ({ secondFactor: await this.describe(user, tx) }),
      merge: moveFactor,
    });
  }

  async describe(
    { id, hasSecondFactor }: User,
    tx: Transaction = this.database.manager,
  ): Promise<SecondFactorView> {
    const factor = await tx.findOneBy(SecondFactor, { userId: id });
    return { enabled: hasSecondFactor, recoveryCodesLeft: factor?.recoveryDigests.length ?? 0 };
  }

  async begin(caller: Caller): Promise<SetupView> {
    const { label, secret } = await this.onOwn(
      caller,
      async (tx, { id, email, username, hasSecondFactor }) => {
        if (hasSecondFactor) throw new Failure(alreadyOn);
        // A phone reloads the page on the way back from the authenticator, which has scanned this one.
        const pending = await tx.findOneBy(SecondFactor, { userId: id });
        const base32 = pending
          ? this.keyring.decrypt('second factor', pending.secret)
          : new Secret({ size: 20 }).base32;
        if (!pending)
          await tx.insert(SecondFactor, {
            userId: id,
            secret: this.keyring.encrypt('second factor', base32),
            lastStep: 0,
            recoveryDigests: [],
          });
        return { label: email ?? username ?? id, secret: Secret.fromBase32(base32) };
      },
    );
    const uri = new TOTP({ issuer: this.brand.name.en.replaceAll(':', ' '), label, secret }).toString();
    return { secret: secret.base32, uri, image: await qrImage(uri) };
  }

  /** Turns it on, now that the authenticator has shown that it works. Sessions that never passed it end. */
  confirm(caller: Caller, code: string): Promise<RecoveryCodesView> {
    return this.onOwn(caller, async (tx, user) => {
      if (user.hasSecondFactor) throw new Failure(alreadyOn);
      if (!(await tx.existsBy(SecondFactor, { userId: user.id }))) throw new Failure(notOn);
      if (!(await this.spend(tx, user.id, code))) throw new Failure(wrongFirstCode);
      await this.users.update(tx, caller, user, { hasSecondFactor: true });
      await this.sessions.endOthers(tx, caller);
      return this.issueRecoveryCodes(tx, user.id);
    });
  }

  renewRecoveryCodes(caller: Caller): Promise<RecoveryCodesView> {
    return this.onOwn(caller, async (tx, user) => {
      if (!user.hasSecondFactor) throw new Failure(notOn);
      await this.events.audit(tx, caller, 'second-factor.codes-renewed', user.id);
      return this.issueRecoveryCodes(tx, user.id);
    });
  }

  turnOff(caller: Caller): Promise<void> {
    return this.onOwn(caller, (tx, user) => this.clear(tx, caller, user));
  }

  async clear(tx: Transaction, actor: Actor, user: User): Promise<void> {
    await tx.delete(SecondFactor, { userId: user.id });
    await this.users.update(tx, actor, user, { hasSecondFactor: false });
  }

  /** Whether `typed` is a right code or recovery code. Either way, it is never right again. */
  async spend(tx: Transaction, userId: string, typed: string): Promise<boolean> {
    const code = plain(typed);
    if (!isGuessable(code)) {
      const [, spent] = await tx.query<[unknown, number]>(
        'UPDATE second_factors SET recovery_digests = array_remove(recovery_digests, $2) WHERE user_id = $1 AND $2 = ANY(recovery_digests)',
        [userId, this.keyring.digest('recovery code', code)],
      );
      return spent > 0;
    }
    const factor = await tx.findOneByOrFail(SecondFactor, { userId });
    const totp = new TOTP({ secret: this.keyring.decrypt('second factor', factor.secret) });
    const timestamp = Date.now();
    const drift = totp.validate({ token: code, timestamp, window: 1 });
    if (drift === null) return false;
    const step = totp.counter({ timestamp }) + drift;
    return Boolean(
      (await tx.update(SecondFactor, { userId, lastStep: LessThan(step) }, { lastStep: step })).affected,
    );
  }

  private async issueRecoveryCodes(tx: Transaction, userId: string): Promise<RecoveryCodesView> {
    const recoveryCodes = Array.from({ length: RECOVERY_CODES }, () =>
      new Secret({ size: 10 }).base32.toLowerCase().replace(/.{4}(?!$)/g, '$&-'),
    );
    await tx.update(
      SecondFactor,
      { userId },
      { recoveryDigests: recoveryCodes.map((code) => this.keyring.digest('recovery code', plain(code))) },
    );
    return { recoveryCodes };
  }

  private onOwn<T>(caller: Caller, work: (tx: Transaction, user: User) => Promise<T>): Promise<T> {
    permit(caller, 'change-second-factor', caller.userId);
    return this.database.transaction(async (tx) => {
      const user = await this.users.lock(tx, caller.userId);
      // A password reset may have ended the session while this waited for the lock.
      await this.sessions.current(tx, caller);
      return work(tx, user);
    });
  }
}

/** An authenticator's code has six digits, where a recovery code has 80 bits. */
export function isGuessable(typed: string): boolean {
  return /^\d{6}$/.test(plain(typed));
}

function plain(code: string): string {
  return tidyCode(code).toLowerCase();
}

/** The ways of signing in that it guarded move too, so it must go on guarding them. */
async function moveFactor(tx: Transaction, kept: User, folded: User): Promise<string[]> {
  if (!folded.hasSecondFactor) return [];
  if (kept.hasSecondFactor) return ['secondFactor'];
  await tx.delete(SecondFactor, { userId: kept.id });
  await tx.update(SecondFactor, { userId: folded.id }, { userId: kept.id });
  return [];
}
