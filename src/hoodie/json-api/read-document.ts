import type { FastifyRequest } from 'fastify';
import { wrongType } from '../../http/input/field';
import { camelCase } from '../../http/input/read-query';
import { isRecord } from '../../http/input/submission';
import { Failure } from '../../platform/errors/failure';
import { conflict } from '../../platform/errors/faults';
import { checkContentType } from './media-type';
import { profileIdOf } from './resources';
import { type Target, targetOf } from './routes';

type Attributes = Record<string, unknown>;

/** Fields of the account itself. The route refuses those that it does not take, so none is lost in the profile. */
const ACCOUNT_FIELDS = new Set([
  ...['username', 'email', 'contact', 'password', 'name', 'surname', 'locale', 'profile'],
  ...['role', 'status', 'membership'],
  ...['emailVerified', 'pendingEmail', 'hasPassword', 'hasSecondFactor', 'avatar', 'facebookId', 'ucl'],
  // As profile keys, these would be stored in the clear.
  ...['oldPassword', 'newPassword', 'currentPassword'],
]);
const SET_BY_THE_SERVER = ['id', 'createdAt', 'updatedAt'];

const NO_SUCH_DOCUMENT = "'type' and 'id' provided don't match any existing document";

const sentAttributes = new WeakMap<FastifyRequest, Attributes>();

/** The flat body that a JSON:API document stands for. */
export function readDocument(request: FastifyRequest, document: unknown): Attributes {
  if (document === undefined) return {};
  checkContentType(request);
  const data = isRecord(document) ? document.data : undefined;
  if (!isRecord(data)) throw new Failure({ ...wrongType('object'), field: 'data' });
  const { attributes = {} } = data;
  if (!isRecord(attributes)) throw new Failure({ ...wrongType('object'), field: 'data.attributes' });

  const target = targetOf(request);
  const mismatch = mismatchOf(target, request.method, data);
  if (mismatch) throw new Failure(conflict('document-mismatch', { en: mismatch, zh: mismatch }));
  if (target.type === 'session' || target.type === 'profile') return attributes;
  sentAttributes.set(request, attributes);
  const fields = renamed(attributes, 'contact', 'email');
  return target.type === 'account' ? accountFields(fields) : fields;
}

/** The way back: the attribute that a field of the flat body came from, as a dotted path. */
export function attributeOf(request: FastifyRequest, field: string): string {
  const sent = sentAttributes.get(request) ?? {};
  const isSent = (path: string): boolean => Object.hasOwn(sent, path.split('.')[0] ?? '');
  if (field === 'email' && !isSent('email'))
    return isSent('contact') ? 'contact' : isAddress(sent.username) ? 'username' : field;
  const key = /^profile\.(.+)/s.exec(field)?.[1];
  return key && isSent(key) ? key : field;
}

/** Hoodie's clients leave the id out at times, so only a wrong one is refused. */
function mismatchOf(
  { type, isOwn, accountId = '' }: Target,
  method: string,
  data: Attributes,
): string | null {
  const id = type === 'profile' ? profileIdOf(accountId) : accountId;
  const isWrongId = method === 'PATCH' && data.id !== undefined && data.id !== id;
  if (data.type === type && !isWrongId) return null;
  if (method === 'PATCH' && (type === 'profile' || !isOwn)) return NO_SUCH_DOCUMENT;
  return data.type === type ? `data.id must be '${id}'` : `data.type must be '${type}'`;
}

function accountFields(given: Attributes): Attributes {
  const attributes = isAddress(given.username) ? renamed(given, 'username', 'email') : given;
  const entries = Object.entries(attributes).filter(([name]) => !SET_BY_THE_SERVER.includes(camelCase(name)));
  const fields = Object.fromEntries(entries.filter(([name]) => ACCOUNT_FIELDS.has(camelCase(name))));
  const others = entries.filter(([name]) => !ACCOUNT_FIELDS.has(camelCase(name)));
  const { profile = {} } = fields;
  return others.length > 0 && isRecord(profile)
    ? { ...fields, profile: { ...Object.fromEntries(others), ...profile } }
    : fields;
}

/** In JSON:API, a username with `@` stands for the address. */
export function isAddress(username: unknown): boolean {
  return typeof username === 'string' && username.includes('@');
}

/** If both names are given and differ, both stay, for the route to judge. */
function renamed(attributes: Attributes, from: string, to: string): Attributes {
  const { [from]: value, ...rest } = attributes;
  return value === undefined || (to in rest && rest[to] !== value) ? attributes : { ...rest, [to]: value };
}
