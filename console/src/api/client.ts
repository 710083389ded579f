import createClient from 'openapi-fetch';
import { locale } from '../language';
import { PUBLIC_URL } from '../page-settings';
import { session } from '../session/session';
import { ApiError, hasCode } from './api-error';
import type { paths } from './schema';

const KEY = 'uclcssa.application-id';
const applicationId = localStorage.getItem(KEY) ?? crypto.randomUUID?.();
if (applicationId) localStorage.setItem(KEY, applicationId);

/** Every call resolves with a success, or throws. */
export const api = createClient<paths, 'application/json'>({ baseUrl: PUBLIC_URL });

api.use({
  onRequest({ request: { headers } }) {
    const token = session.get()?.token;
    if (token && !headers.has('authorization')) headers.set('authorization', `Bearer ${token}`);
    headers.set('application-id', applicationId);
    headers.set('accept-language', locale());
  },
  async onResponse({ request, response }) {
    if (response.ok) return;
    const error = await ApiError.from(response);
    const current = session.get();
    // A late reply to a token that has since been replaced must not end the new session.
    if (
      hasCode(error, 'invalid-token') &&
      request.headers.get('authorization') === `Bearer ${current?.token}`
    ) {
      session.set(current?.ownToken ? { token: current.ownToken } : null);
    }
    throw error;
  },
});

export async function bodyOf<T>(call: Promise<{ data?: T }>): Promise<T> {
  return (await call).data as T;
}

export async function dataOf<T>(call: Promise<{ data?: { data: T } }>): Promise<T> {
  return (await bodyOf(call)).data;
}

export function byId(id: string): { params: { path: { id: string } } } {
  return { params: { path: { id } } };
}

/** Sends `body` as multipart with a file, which the generated types can only describe as a string. */
export function withFile(name: string, file: File): (body: object | undefined) => FormData {
  return (body) => {
    const form = new FormData();
    for (const [key, value] of Object.entries(body ?? {})) {
      if (key !== name && value !== undefined)
        form.set(key, typeof value === 'object' ? JSON.stringify(value) : String(value));
    }
    form.set(name, file);
    return form;
  };
}
