import type { Client, Reply } from './client';

export const JSON_API = 'application/vnd.api+json';

/** With the headers that Hoodie's clients send, which include no User-Agent. */
export const inJsonApi = (client: Client) =>
  client.with({ accept: JSON_API, 'content-type': JSON_API, 'user-agent': undefined });

export const resource = (type: string, attributes = {}, id?: string) => ({ data: { type, id, attributes } });

/** `401 Unauthorized: Session invalid`, once the reply is known to be a JSON:API error of that status. */
export function refusal({ status, headers, error }: Reply) {
  expect(headers['content-type']).toBe(JSON_API);
  expect(error.status).toBe(String(status));
  return `${status} ${error.title}: ${error.detail}`;
}
