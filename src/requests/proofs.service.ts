import * as faults from './request-faults';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { suspended, unauthenticated } from '../http/access-faults';
import { requireScope } from '../http/access.guard';
import type { Caller, Visitor } from '../platform/access/actor';
import { Failure, type Fault } from '../platform/errors/failure';
import { required } from '../platform/errors/faults';
import { fromNow } from '../platform/time';
import { displayName } from '../users/user.entity';
import { UsersService } from '../users/users.service';
import { ClosingService, requirePending, whyClosed } from './closing.service';
import { CODE_LIFETIME, CODE_TRIES, RequestSecrets } from './request-secrets';
import { type ByProof, RequestTypes } from './request-types';
import type { Completion } from './request.dto';
import { AccountRequest } from './request.entity';
import { type RequestView, viewRequest, viewWrittenRequest } from './request.view';

export interface Preview {
  readonly email: string | null;
  readonly account: string;
  readonly locale: string;
  readonly page: ByProof['page'];
  /** Why the link no longer works. */
  readonly closed: Fault | null;
}

/** Finishes requests by a mail's link or code. */
@Injectable()
export class ProofsService {
  constructor(
    private readonly database: DataSource,
    private readonly types: RequestTypes,
    private readonly secrets: RequestSecrets,
    private readonly closing: ClosingService,
    private readonly users: UsersService,
  ) {}

  /** What a link would do. It spends nothing, since mail scanners open links too. */
  async preview(id: string, token: string): Promise<Preview> {
    const request = await this.byToken(id, token);
    const user = await this.users.get(request.userId ?? '');
    return {
      email: request.email,
      account: displayName(user),
      locale: user.locale,
      page: this.proofOf(request).page,
      closed: whyClosed(request),
    };
  }

  async complete(
    visitor: Visitor,
    caller: Caller | null,
    id: string,
    input: Completion,
  ): Promise<RequestView> {
    const found =
      input.token === undefined
        ? await this.byCode(caller, id, input.code)
        : await this.byToken(id, input.token);
    return this.database.transaction(async (tx) => {
      // Another account's session adds nothing to the mail's proof.
      const owner = caller?.userId === found.userId ? caller : { visitor, userId: found.userId ?? undefined };
      const open = await this.closing.lock(tx, { ...owner, proof: 'mailbox' }, found);
      if (open.user.status === 'suspended') throw new Failure(suspended);
      // Closed first, so that the change to the account does not cancel it. A refusal below undoes this.
      await this.closing.close(tx, open.actor, [Object.assign(open.request, { status: 'completed' })]);
      // Other mails for the same purpose are spent with it.
      await tx.update(
        AccountRequest,
        { userId: open.user.id, type: found.type, emailKey: found.emailKey ?? '', status: 'pending' },
        { status: 'completed' },
      );
      await this.proofOf(found).complete(open, input);
      return caller && input.token === undefined
        ? viewWrittenRequest(caller, open.request)
        : viewRequest(open.request);
    });
  }

  private async byToken(id: string, token: string): Promise<AccountRequest> {
    const request = await this.closing.find(id);
    if (!this.secrets.matches(id, request.tokenDigest, token)) throw new Failure(faults.wrongToken);
    return request;
  }

  private async byCode(caller: Caller | null, id: string, code: string | undefined): Promise<AccountRequest> {
    if (code === undefined) throw new Failure({ ...required, resource: 'Request', field: 'token' });
    if (!caller) throw new Failure(unauthenticated);
    requireScope(caller, 'requests:write');
    const request = await this.closing.find(id);
    if (request.userId !== caller.userId) throw new Failure(faults.noSuchRequest);
    if (!request.codeDigest || !this.types.get(request.type).proof)
      throw new Failure(
        request.deliveryState === 'suppressed' ? faults.codeExpired : faults.wrongKindOfRequest,
      );
    requirePending(request);
    // Counted before the comparison and in one statement, so that parallel guesses get five tries in all.
    // An earlier mail to the same address may be the one that arrived.
    const [live] = await this.database.query<[{ id: string; digest: string; tries: number }[]]>(
      `UPDATE requests SET code_attempts = code_attempts + 1
        WHERE user_id = $1 AND type = $2 AND email_key = $3 AND status = 'pending' AND code_digest IS NOT NULL AND code_attempts < $4 AND created_at > $5
        RETURNING id, code_digest AS digest, code_attempts AS tries`,
      [request.userId, request.type, request.emailKey, CODE_TRIES, fromNow(-CODE_LIFETIME)],
    );
    if (live.some((mail) => this.secrets.matches(mail.id, mail.digest, code))) return request;
    if (live.length === 0) throw new Failure(faults.codeExpired);
    throw new Failure({
      ...faults.wrongCode,
      params: { triesLeft: CODE_TRIES - Math.min(...live.map(({ tries }) => tries)) },
    });
  }

  private proofOf({ type }: AccountRequest): ByProof {
    const { proof } = this.types.get(type);
    if (!proof) throw new Failure(faults.wrongKindOfRequest);
    return proof;
  }
}
