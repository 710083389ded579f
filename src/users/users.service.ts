import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Not, Repository } from 'typeorm';
import type { Actor } from '../platform/access/actor';
import { batchedLookup } from '../platform/database/batching';
import { refuseDuplicate } from '../platform/database/database-errors';
import { columnsOf, runPrepared } from '../platform/database/driver';
import { lockNames, type Transaction } from '../platform/database/transaction';
import { failIfAny, Failure, type Fault } from '../platform/errors/failure';
import { Events } from '../platform/events/events';
import { tidyLogin } from '../platform/text/typed';
import { DEFAULT_LOCALES } from '../platform/translations/text';
import { AccountData } from './account-data';
import { blankUser } from './blank-user';
import { leftBehind, provenanceOf } from './credentials/placed-address';
import { permitChanges, permitCreation } from './credentials/policy';
import { deceptiveUsername, isDeceptive, latinTwinOf } from './look-alikes';
import { fold, lookupKeys } from './lookup-keys';
import { Screening } from './screening';
import { AccountRemoving, UserSaved } from './user-events';
import { emailTaken, lastAdmin, noSuchUser, usernameTaken } from './user-faults';
import { type Membership, User, type UserFields } from './user.entity';

const TAKEN: Readonly<Record<string, Fault>> = {
  users_email_key_key: emailTaken,
  users_username_key_key: usernameTaken,
};
const refuseTaken = refuseDuplicate((constraint) => TAKEN[constraint]);

/** Every write to an account goes through here, so its rules hold whoever makes the change. */
@Injectable()
export class UsersService {
  private readonly select: string;
  private readonly load: (id: string) => Promise<User | undefined>;

  constructor(
    @InjectRepository(User) private readonly users: Repository<User>,
    private readonly events: Events,
    private readonly screening: Screening,
    private readonly accountData: AccountData,
  ) {
    const { dataSource } = users.manager;
    const columns = columnsOf(dataSource, User, 'u');
    this.select = `SELECT ${columns} FROM users u`;
    this.load = batchedLookup(dataSource, `SELECT id AS key, ${columns} FROM users u WHERE id = ANY($1)`);
  }

  async find(id: string): Promise<User | null> {
    return (await this.load(id)) ?? null;
  }

  async get(id: string): Promise<User> {
    const user = await this.find(id);
    if (!user) throw new Failure(noSuchUser);
    return user;
  }

  /** By address or username. As typed first, since a username stored long ago may hold what is now tidied away. */
  async findByLogin(login: string, tx: Transaction = this.users.manager): Promise<User | null> {
    for (const key of new Set([fold(login), fold(tidyLogin(login))])) {
      const user = await this.findWhere(tx, key.includes('@') ? 'email_key = $1' : 'username_key = $1', key);
      if (user) return user;
    }
    return null;
  }

  /** Those that exist, as this transaction sees them. */
  findAll(tx: Transaction, ids: readonly string[]): Promise<User[]> {
    return runPrepared<User>(tx, `${this.select} WHERE id = ANY($1)`, [ids]);
  }

  /** Those that exist, in one order for every caller, so that two batches cannot deadlock. */
  async lockAll(tx: Transaction, ids: readonly string[]): Promise<Map<string, User>> {
    const users = await runPrepared<User>(
      tx,
      `${this.select} WHERE id = ANY($1) ORDER BY id FOR NO KEY UPDATE`,
      [ids],
    );
    return new Map(users.map((user) => [user.id, user]));
  }

  /** With those that were verified under a `+tag` of the same mailbox. */
  lockByUclAddress(tx: Transaction, uclEmail: string): Promise<User[]> {
    return runPrepared<User>(
      tx,
      `${this.select} WHERE ucl_email = $1 OR ucl_email LIKE '%+%' AND regexp_replace(ucl_email, '[+].*@', '@') = $1 ORDER BY id FOR NO KEY UPDATE`,
      [uclEmail],
    );
  }

  usesAvatar(avatarId: string): Promise<boolean> {
    return this.users.existsBy({ avatarId });
  }

  hasAdmin(tx: Transaction): Promise<boolean> {
    return tx.existsBy(User, { role: 'admin' });
  }

  /** The account as it is now, kept from other writers until the transaction ends. */
  tryLock(tx: Transaction, id: string): Promise<User | null> {
    return this.findWhere(tx, 'id = $1 FOR NO KEY UPDATE', id);
  }

  /** Locks those of the accounts that no other transaction holds, without waiting for the rest. */
  async lockFree(tx: Transaction, ids: string[]): Promise<Map<string, User>> {
    const users = await runPrepared<User>(
      tx,
      `${this.select} WHERE id = ANY($1) FOR NO KEY UPDATE SKIP LOCKED`,
      [ids],
    );
    return new Map(users.map((user) => [user.id, user]));
  }

  async lock(tx: Transaction, id: string): Promise<User> {
    const user = await this.tryLock(tx, id);
    if (!user) throw new Failure(noSuchUser);
    return user;
  }

  async create(tx: Transaction, actor: Actor, fields: UserFields & Partial<Membership>): Promise<User> {
    permitCreation(actor, fields);
    const user = { ...blankUser(DEFAULT_LOCALES[actor.visitor?.language ?? 'en']), ...defined(fields) };
    Object.assign(user, lookupKeys(user), this.screening.marks(actor, user, fields), {
      unclaimed: Boolean(user.email && !user.emailVerified && !user.passwordHash),
    });
    failIfAny(await this.takenFaults(tx, user.id, fields));
    await tx.insert(User, user).catch(refuseTaken);
    await this.events.publish(tx, new UserSaved(actor, null, user));
    return user;
  }

  /** Changes a locked account. Values that it already has are no change. */
  async update(tx: Transaction, actor: Actor, before: User, fields: UserFields): Promise<User> {
    const changes = defined(
      await this.deferListedAddress(tx, before, fields),
      (field, value) => JSON.stringify(value) !== JSON.stringify(before[field]),
    );
    if (Object.keys(changes).length === 0) return before;

    permitChanges(actor, before, changes);
    // Replacing the password also stops a move to another address, which an intruder may have begun.
    if (changes.passwordHash && before.passwordHash && !fields.pendingEmail) changes.pendingEmail = null;
    if (changes.passwordHash || changes.emailVerified) changes.unclaimed = false;
    const settled = {
      ...leftBehind(before, changes),
      ...provenanceOf(actor, before, changes),
      ...changes,
      ...defined({ emailPlacedBy: fields.emailPlacedBy }),
    };
    if (settled.passwordHash !== undefined) settled.passwordChangedAt = new Date();
    // A merge brings its own marks.
    const marks = {
      ...this.screening.marks(actor, before, changes),
      ...defined({ withheld: fields.withheld, fromMiniProgram: fields.fromMiniProgram }),
    };
    const written = { ...settled, ...marks, ...lookupKeys({ ...before, ...settled }), updatedAt: new Date() };
    const after = { ...before, ...written };
    if (!isActiveAdmin(after)) await this.keepAnAdmin(tx, before);
    failIfAny(await this.takenFaults(tx, before.id, changes));
    await tx.update(User, { id: before.id }, written).catch(refuseTaken);
    await this.events.publish(tx, new UserSaved(actor, before, after));
    return after;
  }

  async delete(tx: Transaction, actor: Actor, user: User): Promise<void> {
    await this.events.audit(tx, actor, 'account.deleted', user.id);
    await this.remove(tx, user);
  }

  /** For a deletion or a merge, each of which leaves its own audit event. */
  async remove(tx: Transaction, user: User, keptId?: string): Promise<void> {
    await this.keepAnAdmin(tx, user);
    await this.events.publish(tx, new AccountRemoving(user, keptId));
    await this.accountData.erase(tx, user);
    await tx.delete(User, { id: user.id });
  }

  private async findWhere(tx: Transaction, condition: string, value: string): Promise<User | null> {
    const [user] = await runPrepared<User>(tx, `${this.select} WHERE ${condition}`, [value]);
    return user ?? null;
  }

  /** An unclaimed record's address cannot simply be taken, but it can be confirmed, which claims the record. */
  private async deferListedAddress(tx: Transaction, user: User, fields: UserFields): Promise<UserFields> {
    const { email, ...others } = fields;
    const isListed =
      email && !user.unclaimed && (await tx.existsBy(User, { emailKey: fold(email), unclaimed: true }));
    return isListed ? { ...others, pendingEmail: email } : fields;
  }

  /** The constraints have the last word. Asking first lets one reply name both fields. */
  async takenFaults(
    tx: Transaction,
    id: string,
    { email, pendingEmail, username }: UserFields,
  ): Promise<Fault[]> {
    const address = email ?? pendingEmail;
    const others = Not(id);
    const faults: Fault[] = [];
    const holder = address && (await tx.findOneBy(User, { id: others, emailKey: fold(address) }));
    if (holder && (email || !holder.unclaimed)) faults.push(emailTaken);
    if (!username) return faults;
    const keys = In([fold(username), latinTwinOf(fold(username))]);
    if (await tx.existsBy(User, [{ id: others, usernameKey: keys }, { id: username }]))
      faults.push(usernameTaken);
    else if (isDeceptive(username)) faults.push(deceptiveUsername);
    return faults;
  }

  private async keepAnAdmin(tx: Transaction, leaving: User): Promise<void> {
    if (!isActiveAdmin(leaving)) return;
    // Two admins who remove each other at once would otherwise each count the other.
    await lockNames(tx, 'admins');
    if (!(await tx.existsBy(User, { id: Not(leaving.id), role: 'admin', status: 'active' })))
      throw new Failure(lastAdmin);
  }
}

/** The fields to write when `email` is asked for: a confirmed address stays until its successor is confirmed. */
export function addressChange(user: User, email: string | undefined): UserFields {
  if (email === undefined) return {};
  if (fold(email) === user.emailKey) return { email, pendingEmail: null };
  return user.emailVerified ? { pendingEmail: email } : { email, pendingEmail: null };
}

function isActiveAdmin({ role, status }: User): boolean {
  return role === 'admin' && status === 'active';
}

function defined(
  fields: UserFields,
  keep: (field: keyof User, value: unknown) => boolean = () => true,
): UserFields {
  return Object.fromEntries(
    Object.entries<unknown>(fields).filter(
      ([field, value]) => value !== undefined && keep(field as keyof User, value),
    ),
  );
}
