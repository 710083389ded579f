import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { SignInView } from '../../auth/sessions/session.view';
import { Page } from '../../http/lists/page';
import { pageLinks } from '../../http/lists/page-links';
import type { Outcome } from '../../http/reply/outcome';
import { type Dialect, Dialects, type Rendition } from '../../http/request/dialect';
import { pathOf, publicUrlOf } from '../../http/request/url';
import { Settings } from '../../platform/config/settings';
import type { RequestView } from '../../requests/request.view';
import { type Profile, ProfilesService } from '../../users/profiles.service';
import type { UserView } from '../../users/user.view';
import { errorDocument } from './errors';
import { checkAccept, JSON_API, namesJsonApi } from './media-type';
import { readDocument } from './read-document';
import { type Resource, Resources } from './resources';
import { routeQueryOf } from './route-query';
import { resourceTypeAt, type Target, targetOf } from './routes';
import { viewOptionsOf } from './view-options';

/** Translates between JSON:API and the flat bodies and views of the same routes. It has no rules of its own. */
@Injectable()
export class JsonApiDialect implements Dialect {
  readonly mediaType = JSON_API;
  readonly readQuery = routeQueryOf;
  readonly readBody = readDocument;
  readonly presentFailure = errorDocument;

  constructor(
    private readonly settings: Settings,
    private readonly profiles: ProfilesService,
    dialects: Dialects,
  ) {
    dialects.choose = (request) => (speaksJsonApi(request) ? this : null);
  }

  check(request: FastifyRequest): void {
    checkAccept(request);
    viewOptionsOf(request);
  }

  async present(request: FastifyRequest, { data, details }: Outcome, status: number): Promise<Rendition> {
    if (status === 204 || request.method === 'PATCH') return { status: 204, document: null };
    const { publicUrl } = this.settings;
    const target = targetOf(request);
    const options = viewOptionsOf(request);
    const resources = new Resources(publicUrl, target.isOwn, options);
    const included = await this.included(target, options.include, resources, data);
    const url = publicUrlOf(publicUrl, request.url);

    if (details.list instanceof Page) {
      const items = details.list.items.map((item) => {
        const { id, type, ...rest } = primary(target, resources, item);
        return { id, type, links: { self: `${publicUrl}${target.route}/${id}` }, ...rest };
      });
      return {
        status,
        document: { links: { self: url, ...pageLinks(url, details.list) }, data: items, included },
      };
    }
    const resource = primary(target, resources, data);
    // Not the URL of an action such as `/approve`, which cannot be fetched.
    const location = target.type === 'request' ? `/requests/${resource.id}` : details.location;
    const path = location ? publicUrl + location : pathOf(url);
    const self = target.type === 'session' && !target.isOwn ? `${path}/${resource.id}` : path;
    return { status, document: { links: { self }, data: resource, included } };
  }

  private async included(
    { type, isOwn }: Target,
    include: readonly string[],
    resources: Resources,
    data: unknown,
  ): Promise<Resource[] | undefined> {
    // Hoodie's sign-in needs the account, though it does not ask for it.
    if (include.length === 0 && !(type === 'session' && isOwn)) return undefined;
    const users = type === 'session' ? [(data as SignInView).user] : [data as UserView | UserView[]].flat();
    const wantsProfiles = include.some((path) => path.endsWith('profile'));
    const profiles = wantsProfiles ? await this.profiles.readMany(users.map(({ id }) => id)) : [];
    return [
      ...(type === 'session' ? users.map((user) => resources.account(user)) : []),
      ...profiles.map(({ id, profile }) => resources.profile(id, profile)),
    ];
  }
}

/** Unknown routes too: Hoodie's clients crash on an error of any other shape. */
function speaksJsonApi(request: FastifyRequest): boolean {
  if (!namesJsonApi(request)) return false;
  return request.is404 || resourceTypeAt(request.method, request.routeOptions.url ?? '') !== undefined;
}

function primary({ type, accountId = '' }: Target, resources: Resources, data: unknown): Resource {
  if (type === 'session') return resources.session(data as SignInView);
  if (type === 'account') return resources.account(data as UserView);
  if (type === 'profile') return resources.profile(accountId, data as Profile);
  return resources.request(data as RequestView);
}
