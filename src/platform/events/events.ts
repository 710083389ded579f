import { Injectable } from '@nestjs/common';
import type { Actor } from '../access/actor';
import type { Transaction } from '../database/transaction';

type EventClass<E> = abstract new (...args: never[]) => E;
type Listener<E> = (tx: Transaction, event: E) => Promise<unknown>;

/** Something security-relevant that happened. */
export class Audited {
  constructor(
    readonly actor: Actor,
    readonly action: string,
    readonly subjectId: string | null,
    readonly details: Readonly<Record<string, unknown>> = {},
  ) {}
}

/** The audit trail listens for these. */
export class Auditing {
  constructor(readonly entries: readonly Audited[]) {}
}

/**
 * Lets a feature react to one that must not import it. Listeners run in the publisher's transaction,
 * so a change and its consequences are stored together or not at all.
 */
@Injectable()
export class Events {
  private readonly listeners = new Map<unknown, Listener<never>[]>();

  on<E extends object>(type: EventClass<E>, listener: Listener<E>): void {
    this.listeners.set(type, [...(this.listeners.get(type) ?? []), listener]);
  }

  async publish(tx: Transaction, event: object): Promise<void> {
    for (const listener of this.listeners.get(event.constructor) ?? []) await listener(tx, event as never);
  }

  audit(tx: Transaction, ...event: ConstructorParameters<typeof Audited>): Promise<void> {
    return this.auditAll(tx, [new Audited(...event)]);
  }

  auditAll(tx: Transaction, entries: readonly Audited[]): Promise<void> {
    return this.publish(tx, new Auditing(entries));
  }
}
