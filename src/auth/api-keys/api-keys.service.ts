import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { matching } from '../../http/lists/filters';
import { fetchPage, type Page } from '../../http/lists/page';
import type { Caller } from '../../platform/access/actor';
import { roleCovers } from '../../platform/access/permissions';
import { growsWithRole } from '../../platform/access/scopes';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { conflict, missing } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { newId, newToken } from '../../platform/ids';
import { AccountData } from '../../users/account-data';
import { permit } from '../../users/credentials/policy';
import type { User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { AccountReclaimed } from '../account-reclaimed';
import { SessionsService } from '../sessions/sessions.service';
import { API_KEY_PREFIX, ApiKeyLookup } from './api-key-lookup';
import type { ApiKeyQuery } from './api-key-query.dto';
import { type ApiKeyView, type NewApiKey, viewApiKey } from './api-key.dto';
import { ApiKey } from './api-key.entity';

/** Each key is throttled on its own, so their number must be bounded. */
const MOST_KEYS = 25;

export const noSuchApiKey = missing('ApiKey');

export const tooManyApiKeys = conflict('too-many-api-keys', {
  en: `An account can have ${MOST_KEYS} API keys. Delete one first.`,
  zh: `每个账号最多可以有 ${MOST_KEYS} 个 API 密钥，请先删除一个。`,
});

@Injectable()
export class ApiKeysService {
  constructor(
    private readonly database: DataSource,
    private readonly lookup: ApiKeyLookup,
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
    private readonly events: Events,
    accountData: AccountData,
  ) {
    events.on(AccountReclaimed, async (tx, { userId, removed }) => {
      for (const { name, prefix } of await tx.findBy(ApiKey, { userId }))
        removed.push(`API key ${prefix}… (${name})`);
      await tx.delete(ApiKey, { userId });
    });
    accountData.register({
      tables: ['api_keys'],
      export: async (tx, { id }) => ({ apiKeys: (await tx.findBy(ApiKey, { userId: id })).map(viewApiKey) }),
      merge: moveKeys,
    });
  }

  create(caller: Caller, { name, scopes, expiresAt = null }: NewApiKey): Promise<ApiKeyView> {
    permit(caller, 'create-key', caller.userId);
    const key = API_KEY_PREFIX + newToken();
    const { userId } = caller;
    const [digest, prefix] = [this.lookup.digestOf(key), key.slice(0, API_KEY_PREFIX.length + 4)];
    const apiKey: ApiKey = {
      id: newId(),
      userId,
      name,
      digest,
      prefix,
      scopes,
      expiresAt,
      lastUsedAt: null,
      createdAt: new Date(),
    };
    return this.database.transaction(async (tx) => {
      await this.users.lock(tx, userId);
      // A reset that reclaimed the account meanwhile must not be outlived by this key.
      await this.sessions.current(tx, caller);
      if ((await tx.countBy(ApiKey, { userId })) >= MOST_KEYS) throw new Failure(tooManyApiKeys);
      await tx.insert(ApiKey, apiKey);
      await this.events.audit(tx, caller, 'api-key.created', userId, { keyId: apiKey.id, scopes });
      return { ...viewApiKey(apiKey), key };
    });
  }

  async list({ userId }: Caller, query: ApiKeyQuery): Promise<Page<ApiKeyView>> {
    const rows = this.database.createQueryBuilder(ApiKey, 'k').where({ userId });
    matching(rows, query, { name: 'k.name', prefix: 'k.prefix' });
    return (await fetchPage(rows, query, ['createdAt', 'name', 'lastUsedAt', 'expiresAt'])).map(viewApiKey);
  }

  async show({ userId }: Caller, id: string): Promise<ApiKeyView> {
    const apiKey = await this.database.manager.findOneBy(ApiKey, { id, userId });
    if (!apiKey) throw new Failure(noSuchApiKey);
    return viewApiKey(apiKey);
  }

  delete(caller: Caller, id: string): Promise<void> {
    return this.database.transaction(async (tx) => {
      if (!(await tx.delete(ApiKey, { id, userId: caller.userId })).affected) throw new Failure(noSuchApiKey);
      await this.events.audit(tx, caller, 'api-key.deleted', caller.userId, { keyId: id });
    });
  }
}

/** A key that was handed out by a member must not wake up as an admin's. */
async function moveKeys(tx: Transaction, kept: User, folded: User): Promise<string[]> {
  const isRaised = !roleCovers(folded.role, kept.role);
  let isNarrowed = false;
  for (const { id, scopes } of await tx.findBy(ApiKey, { userId: folded.id })) {
    const safe = scopes.filter((scope) => !isRaised || !growsWithRole(scope));
    isNarrowed ||= safe.length < scopes.length;
    await tx.update(ApiKey, { id }, { userId: kept.id, scopes: safe });
  }
  return isNarrowed ? ['apiKeyScopes'] : [];
}
