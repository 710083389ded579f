export type { CallOptions } from './call';
export { type Client, type ClientOptions, createClient } from './client';
export { type ErrorCode, hasCode, UclcssaError } from './error';
export type * from './generated';
export type { Paged } from './paging';
export type { FileSource, Store } from './platform';
export type { Wx } from './wx-platform';
