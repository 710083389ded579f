import { Injectable } from '@nestjs/common';
import type { Account } from 'oidc-provider';
import { SECOND } from '../../platform/time';
import { User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { MemberClaims } from '../claims/claims';
import { rulesOfClient } from './client-metadata';

export type MemberAccount = Account & { readonly user: User };

/** Members, as the provider sees them. */
@Injectable()
export class Accounts {
  constructor(
    private readonly users: UsersService,
    private readonly claims: MemberClaims,
  ) {}

  /** For a browser that signed in at `signedInAt`, in seconds. */
  ofBrowser(id: string, signedInAt = Infinity): Promise<MemberAccount | undefined> {
    return this.find(id, signedInAt, 'signInsVoidedAt');
  }

  /** For a code or a token, which works only while its client is open to the member. */
  async ofToken(
    id: string,
    client: object | undefined,
    signedInAt = Infinity,
  ): Promise<MemberAccount | undefined> {
    const account = await this.find(id, signedInAt, 'passwordChangedAt');
    return account && (await this.isAdmitted(account, client)) ? account : undefined;
  }

  isAdmitted({ user }: MemberAccount, client: object | undefined): Promise<boolean> {
    return this.claims.isAdmitted(user, rulesOfClient(client).allowedGroups);
  }

  private async find(
    id: string,
    signedInAt: number,
    since: 'passwordChangedAt' | 'signInsVoidedAt',
  ): Promise<MemberAccount | undefined> {
    const user = await this.users.find(id);
    if (user?.status !== 'active' || signedInAt < Math.floor(Number(user[since]) / SECOND)) return undefined;
    return {
      accountId: id,
      user,
      claims: (_use, scope, asked) => this.claims.of(user, scope.includes('groups') || 'groups' in asked),
    };
  }
}
