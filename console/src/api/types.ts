import type { components, paths } from './schema';

export type Schemas = components['schemas'];
export type User = Schemas['User'];
export type Role = NonNullable<User['role']>;

export type QueryOf<P extends keyof paths> = paths[P] extends { get: { parameters: { query?: infer Q } } }
  ? NonNullable<Q>
  : never;

export interface List<T> {
  readonly data: T[];
  readonly meta: Schemas['ListMeta'];
}
