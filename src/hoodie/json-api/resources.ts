import type { SignInView } from '../../auth/sessions/session.view';
import type { RequestView } from '../../requests/request.view';
import type { Profile } from '../../users/profiles.service';
import type { UserView } from '../../users/user.view';
import type { ResourceType } from './routes';
import type { ViewOptions } from './view-options';

export interface Resource {
  readonly id: string;
  readonly type: ResourceType;
  readonly attributes?: object;
  readonly relationships?: object;
}

export function profileIdOf(accountId: string): string {
  return `${accountId}-profile`;
}

/** Builds the resource objects of one reply. */
export class Resources {
  constructor(
    private readonly publicUrl: string,
    private readonly isOwn: boolean,
    private readonly options: ViewOptions,
  ) {}

  session({ token, user }: SignInView): Resource {
    const account = { links: { related: this.accountUrl(user.id) }, data: { id: user.id, type: 'account' } };
    return this.sparse({ id: token, type: 'session', relationships: { account } });
  }

  account({ id, ...user }: UserView): Resource {
    const profile = {
      links: { related: `${this.accountUrl(id)}/profile` },
      data: { id: profileIdOf(id), type: 'profile' },
    };
    const attributes = { ...user, username: user.username ?? user.email };
    return this.sparse({ id, type: 'account', attributes, relationships: { profile } });
  }

  profile(accountId: string, attributes: Profile): Resource {
    return this.sparse({ id: profileIdOf(accountId), type: 'profile', attributes });
  }

  request({ id, ...attributes }: RequestView): Resource {
    return this.sparse({ id, type: 'request', attributes });
  }

  private accountUrl(id: string): string {
    return this.publicUrl + (this.isOwn ? '/session/account' : `/accounts/${id}`);
  }

  private sparse(resource: Resource): Resource {
    const fields = this.options.fieldsOf(resource.type);
    if (!fields) return resource;
    const pick = (members: object = {}): [string, unknown][] =>
      Object.entries(members).filter(([name]) => fields.includes(name));
    const relationships = pick(resource.relationships);
    return {
      ...resource,
      attributes: resource.attributes && Object.fromEntries(pick(resource.attributes)),
      // Hoodie's clients accept no `relationships` at all, but not an empty one.
      relationships: relationships.length > 0 ? Object.fromEntries(relationships) : undefined,
    };
  }
}
