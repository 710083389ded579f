import { isLoopback } from '../../platform/config/parsers';
import type { Fault } from '../../platform/errors/failure';
import { invalid } from '../../platform/errors/faults';
import type { Text } from '../../platform/translations/text';
import type { OauthClient } from './oauth-client.entity';

const unsafeUri = invalid('url', {
  en: 'Use whole URIs with no "#", "*" or password: https, http on loopback, or an app scheme such as org.example.app:/done.',
  zh: '请使用不含“#”“*”和密码的完整地址：https、回环地址上的 http，或 org.example.app:/done 这样的应用协议。',
});

const needsRedirectUri = contradiction('redirectUris', {
  en: 'The authorization code grant needs a redirect URI.',
  zh: '授权码模式至少需要一个回调地址。',
});
const needsSecret = contradiction('grantTypes', {
  en: 'A public client cannot use client credentials.',
  zh: '公开客户端不能使用客户端凭据模式。',
});
const mustBePublic = contradiction('redirectUris', {
  en: 'An app scheme is for a public client.',
  zh: '应用协议地址只能用于公开客户端。',
});

export function uriFaults(uris: string[]): Fault[] {
  return uris.every(isSafeUri) ? [] : [unsafeUri];
}

/** Where a client's fields, each valid alone, rule each other out. */
export function contradictionsIn(client: OauthClient): Fault[] {
  const { grantTypes, redirectUris, postLogoutRedirectUris } = client;
  const isPublic = client.secretDigest === null;
  const hasAppScheme = [...redirectUris, ...postLogoutRedirectUris].some((uri) => !/^https?:/.test(uri));
  const faults: Fault[] = [];
  if (grantTypes.includes('authorization_code') && redirectUris.length === 0) faults.push(needsRedirectUri);
  if (grantTypes.includes('client_credentials') && isPublic) faults.push(needsSecret);
  if (hasAppScheme && !isPublic) faults.push(mustBePublic);
  return faults;
}

function contradiction(field: string, message: Text): Fault {
  return invalid('dependency', message, { resource: 'OauthClient', field });
}

function isSafeUri(uri: string): boolean {
  const url = /^[!-~]{1,2000}$/.test(uri) && !/[#*]/.test(uri) ? URL.parse(uri) : null;
  if (!url || url.username || url.password) return false;
  return (
    uri.startsWith('https://') ||
    (uri.startsWith('http://') && isLoopback(url.hostname)) ||
    url.protocol.includes('.')
  );
}

export const unknownGroup = invalid(
  'inclusion',
  { en: 'There is no group "{name}".', zh: '没有名为“{name}”的分组。' },
  { resource: 'OauthClient', field: 'allowedGroups' },
);
