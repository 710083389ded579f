import { Injectable } from '@nestjs/common';
import { DataSource, SelectQueryBuilder } from 'typeorm';
import { fetchPage, Page, PageQuery } from '../../http/lists/page';
import type { Machine } from '../../platform/access/actor';
import { Failure } from '../../platform/errors/failure';
import { missing } from '../../platform/errors/faults';
import { User } from '../../users/user.entity';
import { admits, type Claims, claimsWithin, MemberClaims } from '../claims/claims';
import { OauthClient } from '../clients/oauth-client.entity';
import { GrantsService } from '../grants/grants.service';

export const noSuchMember = missing('Member');

/** What a partner may know of those who allowed it, for catching up after missed events. */
@Injectable()
export class MembersService {
  constructor(
    private readonly database: DataSource,
    private readonly grants: GrantsService,
    private readonly claims: MemberClaims,
  ) {}

  async list({ clientId }: Machine, query: PageQuery): Promise<Page<Claims>> {
    const page = await fetchPage(this.granters(clientId), query, ['createdAt', 'id']);
    return page.map(await this.viewer(clientId, page.items));
  }

  async show({ clientId }: Machine, id: string): Promise<Claims> {
    const user = await this.granters(clientId).andWhere({ id }).getOne();
    if (!user) throw new Failure(noSuchMember);
    return (await this.viewer(clientId, [user]))(user);
  }

  private granters(clientId: string): SelectQueryBuilder<User> {
    return this.database
      .createQueryBuilder(User, 'u')
      .where(
        "u.status = 'active' AND u.id IN (SELECT user_id FROM oauth_grants WHERE client_id = :clientId)",
        { clientId },
      );
  }

  private async viewer(clientId: string, users: User[]): Promise<(user: User) => Claims> {
    const { manager } = this.database;
    const claims = await this.claims.ofAll(manager, users);
    const scopes = await this.grants.grantedScopes(manager, clientId, [...claims.keys()]);
    const allowed = (await manager.findOneBy(OauthClient, { id: clientId }))?.allowedGroups ?? [];
    return ({ id }) => ({
      ...claimsWithin(claims.get(id)!, scopes.get(id) ?? []),
      ...(allowed.length > 0 && { admitted: admits(allowed, claims.get(id)!) }),
    });
  }
}
