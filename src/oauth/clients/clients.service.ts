import { isDeepStrictEqual } from 'node:util';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { GroupRenamed } from '../../groups/group-events';
import { GroupsService } from '../../groups/groups.service';
import { matching } from '../../http/lists/filters';
import { fetchPage, type Page } from '../../http/lists/page';
import type { Caller } from '../../platform/access/actor';
import { Brand } from '../../platform/brand/brand';
import { batchedLookup } from '../../platform/database/batching';
import { columnsOf } from '../../platform/database/driver';
import type { Transaction } from '../../platform/database/transaction';
import { failIfAny, Failure } from '../../platform/errors/failure';
import { conflict, missing } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { ID_PATTERN, newId, newToken } from '../../platform/ids';
import { Outbound } from '../../platform/outbound/outbound';
import { Keyring } from '../../platform/secrets/keyring';
import { permit } from '../../users/credentials/policy';
import { OauthRecord } from '../provider/oauth-record.entity';
import { BUILT_IN_CLIENTS, CONSOLE_CLIENT } from './built-in-clients';
import type { ClientQuery } from './client-query.dto';
import { contradictionsIn, unknownGroup } from './client-rules';
import { type ClientChanges, type ClientView, type NewClient, viewClient } from './oauth-client.dto';
import { OauthClient } from './oauth-client.entity';

export const noSuchClient = missing('OauthClient');
export const publicClient = conflict('public-client', {
  en: 'A public client has no secret.',
  zh: '公开客户端没有密钥。',
});

@Injectable()
export class ClientsService implements OnModuleInit {
  private readonly load: (id: string) => Promise<OauthClient | undefined>;

  constructor(
    private readonly database: DataSource,
    private readonly keyring: Keyring,
    private readonly events: Events,
    private readonly groups: GroupsService,
    private readonly outbound: Outbound,
    private readonly brand: Brand,
  ) {
    events.on(GroupRenamed, (tx, { from, to }) =>
      tx.query('UPDATE oauth_clients SET allowed_groups = array_replace(allowed_groups, $1, $2)', [from, to]),
    );
    this.load = batchedLookup(
      database,
      `SELECT c.id AS key, ${columnsOf(database, OauthClient, 'c')} FROM oauth_clients c WHERE c.id = ANY($1)`,
    );
  }

  async onModuleInit(): Promise<void> {
    const clients = BUILT_IN_CLIENTS.map((client) => ({
      ...blankClient(),
      ...client,
      ...(client.id === CONSOLE_CLIENT && { name: this.brand.name.en }),
      grantTypes: ['authorization_code'],
      requirePkce: true,
      builtIn: true,
    }));
    await this.database.manager.upsert(OauthClient, clients, ['id']);
  }

  /** For the protocol, whose `client_id` may be any text at all. */
  async find(id: string): Promise<OauthClient | null> {
    return (ID_PATTERN.test(id) && (await this.load(id))) || null;
  }

  digestOf(secret: string): string {
    return this.keyring.digest('client secret', secret);
  }

  async list(query: ClientQuery): Promise<Page<ClientView>> {
    const rows = this.database.createQueryBuilder(OauthClient, 'c').where({ builtIn: false });
    matching(rows, query, { name: 'c.name' });
    return (await fetchPage(rows, query, ['createdAt', 'updatedAt', 'name'])).map(viewClient);
  }

  async show(id: string): Promise<ClientView> {
    const client = await this.find(id);
    if (!client || client.builtIn) throw new Failure(noSuchClient);
    return viewClient(client);
  }

  async create(admin: Caller, { public: isPublic, ...details }: NewClient): Promise<ClientView> {
    permit(admin, 'empower-partner', null);
    const secret = isPublic ? null : newSecret();
    const client = await this.edited(
      this.database.manager,
      { ...blankClient(), secretDigest: secret && this.digestOf(secret) },
      details,
    );
    return this.database.transaction(async (tx) => {
      await tx.insert(OauthClient, client);
      await this.events.audit(tx, admin, 'oauth-client.created', null, {
        clientId: client.id,
        scopes: client.scopes,
      });
      return { ...viewClient(client), secret };
    });
  }

  update(admin: Caller, id: string, changes: ClientChanges): Promise<ClientView> {
    return this.change(admin, id, 'updated', async (tx, before) => {
      const after = await this.edited(tx, before, changes);
      if (!isDeepStrictEqual(after, { ...before, name: after.name, updatedAt: after.updatedAt }))
        permit(admin, 'empower-partner', null);
      await tx.update(OauthClient, { id }, after);
      const isNarrowed = (['scopes', 'grantTypes'] as const).some((list) =>
        before[list].some((item) => !after[list].includes(item)),
      );
      if (isNarrowed) await tx.delete(OauthRecord, { clientId: id });
      return viewClient(after);
    });
  }

  /** The old secret stops working at once. Tokens already issued go on. */
  rotateSecret(admin: Caller, id: string): Promise<ClientView> {
    permit(admin, 'empower-partner', null);
    return this.change(admin, id, 'secret-rotated', async (tx, client) => {
      if (!client.secretDigest) throw new Failure(publicClient);
      const secret = newSecret();
      const changes = { secretDigest: this.digestOf(secret), updatedAt: new Date() };
      await tx.update(OauthClient, { id }, changes);
      return { ...viewClient({ ...client, ...changes }), secret };
    });
  }

  async delete(admin: Caller, id: string): Promise<void> {
    await this.change(admin, id, 'deleted', (tx) => tx.delete(OauthClient, { id }));
  }

  private async edited(tx: Transaction, before: OauthClient, changes: ClientChanges): Promise<OauthClient> {
    const after = { ...before, ...changes, updatedAt: new Date() };
    failIfAny(contradictionsIn(after));
    if (changes.backchannelLogoutUri)
      this.outbound.check(changes.backchannelLogoutUri, 'OauthClient', 'backchannelLogoutUri');
    const allowedGroups = new Set<string>();
    for (const given of after.allowedGroups) {
      const name = before.allowedGroups.includes(given) ? given : await this.groups.nameOf(tx, given);
      if (!name) throw new Failure({ ...unknownGroup, params: { name: given } });
      allowedGroups.add(name);
    }
    return {
      ...after,
      allowedGroups: [...allowedGroups],
      requirePkce: after.requirePkce || !after.secretDigest,
    };
  }

  private change<T>(
    admin: Caller,
    id: string,
    action: string,
    work: (tx: Transaction, client: OauthClient) => Promise<T>,
  ): Promise<T> {
    return this.database.transaction(async (tx) => {
      const client = await tx.findOne(OauthClient, {
        where: { id, builtIn: false },
        lock: { mode: 'for_no_key_update' },
      });
      if (!client) throw new Failure(noSuchClient);
      await this.events.audit(tx, admin, `oauth-client.${action}`, null, { clientId: id });
      return work(tx, client);
    });
  }
}

function newSecret(): string {
  return `uclcssa_secret_${newToken()}`;
}

function blankClient(): OauthClient {
  const now = new Date();
  return {
    id: newId(),
    name: '',
    secretDigest: null,
    redirectUris: [],
    postLogoutRedirectUris: [],
    grantTypes: [],
    scopes: [],
    requirePkce: false,
    requireEmail: false,
    allowedGroups: [],
    backchannelLogoutUri: null,
    builtIn: false,
    createdAt: now,
    updatedAt: now,
  };
}
