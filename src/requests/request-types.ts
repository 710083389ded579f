import { Injectable } from '@nestjs/common';
import type { Actor, Caller } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import { Failure } from '../platform/errors/failure';
import type { Letter } from '../platform/mail/letter';
import type { Text } from '../platform/translations/text';
import type { UserSaved } from '../users/user-events';
import type { User } from '../users/user.entity';
import { unknownRequestType } from './request-faults';
import type { Approval, Completion, NewRequest } from './request.dto';
import type { AccountRequest } from './request.entity';

export type Terms = Pick<AccountRequest, 'email'> & Partial<Pick<AccountRequest, 'tier' | 'note'>>;

/** A pending request and its account, both locked. */
export interface OpenRequest {
  readonly tx: Transaction;
  readonly actor: Actor;
  readonly user: User;
  readonly request: AccountRequest;
}

/** For a type that is finished by proving that its mail arrived. Its texts may name `{email}` and `{account}`. */
export interface ByProof {
  readonly page: {
    readonly title: Text;
    readonly prompt: Text;
    readonly button: Text;
    readonly done: Text;
    /** The title when the link is opened again, if that is no fault. */
    readonly doneAlready?: Text;
    readonly asksPassword?: true;
  };
  complete(open: OpenRequest, input: Completion): Promise<void>;
}

/** A pending request and its account, among many that are decided together. */
export type Waiting = Pick<OpenRequest, 'user' | 'request'>;

/** For a type that staff decide. */
export interface ByDecision {
  /** Gives a verdict for each, in their order. */
  approve(
    tx: Transaction,
    staff: Caller,
    waiting: readonly Waiting[],
    approval: Approval,
  ): Promise<Verdict[]>;
  reject(reason: string | null): Verdict;
}

export interface Verdict {
  /** What the member is told. */
  readonly code: string;
  readonly letter: Letter;
  /** What the request then shows. */
  readonly outcome: Pick<AccountRequest, 'status'> & Partial<Pick<AccountRequest, 'tier' | 'reason'>>;
}

/** All that makes one type of request differ from the others. */
export interface RequestHandler {
  readonly type: string;
  readonly lifetime: number;
  /** `POST /requests` does not offer it. */
  readonly isInternal?: true;
  /** Its mail has a code that signs in. */
  readonly signsIn?: true;
  /** What a signed-in member asks for. A type without this is asked for by address, with no sign-in. */
  terms?(user: User, input: NewRequest, tx: Transaction): Terms | Promise<Terms>;
  /** The mail that opens it. The link and the code are added to it. */
  letter?(user: Pick<User, 'username'>): Letter;
  /** Whether a change to the account makes a pending request void. */
  isOutdated?(request: AccountRequest, change: UserSaved): boolean;
  readonly proof?: ByProof;
  readonly decision?: ByDecision;
}

@Injectable()
export class RequestTypes {
  private readonly handlers = new Map<string, RequestHandler>();

  register(handler: RequestHandler): void {
    this.handlers.set(handler.type, handler);
  }

  get(type: string): RequestHandler {
    return this.handlers.get(type) ?? this.askedFor(type);
  }

  askedFor(type: string): RequestHandler {
    const offered = [...this.handlers.values()].filter(({ isInternal }) => !isInternal);
    const handler = offered.find((one) => one.type === type);
    if (!handler)
      throw new Failure({ ...unknownRequestType, params: { enum: offered.map((one) => one.type) } });
    return handler;
  }
}
