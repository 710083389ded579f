import type { Type } from '@nestjs/common';
import type { Role } from '../platform/access/permissions';
import type { Scope } from '../platform/access/scopes';
import type { Fault } from '../platform/errors/failure';
import type { Text } from '../platform/translations/text';
import type { Schema } from './openapi/envelope-schemas';

export interface SignedInRule {
  readonly role: Role;
  /** The scope that opens the route to scoped tokens. Without one, only sessions pass. */
  readonly scope?: Scope;
  /** Needs the member's own sign-in from the last 15 minutes. */
  readonly recent?: true;
  /** The scope also opens it to an OAuth2 client in its own name, or to that `only`. The handler then has no caller. */
  readonly machines?: true | 'only';
}

/** `public` ignores credentials. `optional` checks them when they are sent. */
export type AccessRule = 'public' | 'optional' | SignedInRule;

export interface RouteRules {
  readonly access: AccessRule;
  /** Needs no headers and is never throttled. */
  readonly unmetered?: true;
  /** The body may hold one file, inline. */
  readonly file?: true;
  /** Further values of `?_format=`, with their media types. For these the handler returns a StreamableFile. */
  readonly downloads?: Readonly<Record<string, string>>;
  /** The handler writes its own reply (a page, a file, a redirect), which gets no envelope. */
  readonly bare?: true;
  /** Bare, and its failures are pages too. */
  readonly page?: true;
  /** A public route that refuses an Authorization header, where others ignore it. */
  readonly refusesCredentials?: true;
  /** The handler reads the body itself, as a stream. */
  readonly streamsBody?: true;
  /** A library reads the whole request, and answers bad input in its own protocol. */
  readonly delegated?: true;
}

export interface EndpointSpec extends RouteRules {
  /** The operation id. Generated clients name their functions after it, so it never changes. */
  readonly id: string;
  readonly summary: Text;
  readonly description?: string;
  /** The class of `data`; in brackets for a paged list; null for 204. */
  readonly reply: Type | [Type] | null;
  /** The list is whole, and `meta` has these fields in place of `pagination`. */
  readonly unpaged?: Readonly<Record<string, Schema>>;
  /** Statuses of success, the usual one first. By default 200, or 204 with no reply. */
  readonly statuses?: readonly number[];
  /** Faults of this route's own. Those that follow from its access rule and inputs are added. */
  readonly errors?: readonly Fault[];
}
