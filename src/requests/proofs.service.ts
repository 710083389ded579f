import * as faults from './request-faults';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { suspended, unauthenticated } from '../http/access-faults';
import { requireScope } from '../http/access.guard';
import type { Caller, Visitor } from '../platform/access/actor';
import { Failure } from '../platform/errors/failure';
import { required } from '../platform/errors/faults';
import { fromNow, MINUTE } from '../platform/time';
import { displayName } from '../users/user.entity';
import { UsersService } from '../users/users.service';
import { ClosingService, requirePending } from './closing.service';
import { RequestSecrets } from './request-secrets';
import { type ByProof, RequestTypes } from './request-types';
import type { Completion } from './request.dto';
import type { AccountRequest } from './request.entity';
import { type RequestView, viewRequest, viewWrittenRequest } from './request.view';

const CODE_LIFETIME = 15 * MINUTE;
const CODE_TRIES = 5;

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
  async preview(
    id: string,
    token: string,
  ): Promise<{ email: string | null; account: string; page: ByProof['page'] }> {
    const request = await this.byToken(id, token);
    requirePending(request);
    const account = displayName(await this.users.get(request.userId ?? ''));
    return { email: request.email, account, page: this.proofOf(request).page };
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
    if (!request.codeDigest)
      throw new Failure(
        request.deliveryState === 'suppressed' ? faults.codeExpired : faults.wrongKindOfRequest,
      );
    requirePending(request);
    // Counted before the comparison and in one statement, so that parallel guesses get five tries in all.
    const [[counted]] = await this.database.query<[{ tries: number }[]]>(
      `UPDATE requests SET code_attempts = code_attempts + 1
       WHERE id = $1 AND code_attempts < $2 AND created_at > $3 RETURNING code_attempts AS tries`,
      [id, CODE_TRIES, fromNow(-CODE_LIFETIME)],
    );
    if (!counted) throw new Failure(faults.codeExpired);
    if (this.secrets.matches(id, request.codeDigest, code)) return request;
    throw new Failure({ ...faults.wrongCode, params: { triesLeft: CODE_TRIES - counted.tries } });
  }

  private proofOf({ type }: AccountRequest): ByProof {
    const { proof } = this.types.get(type);
    if (!proof) throw new Failure(faults.wrongKindOfRequest);
    return proof;
  }
}
