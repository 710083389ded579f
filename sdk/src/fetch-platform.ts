import type { HttpReply, HttpRequest, Platform } from './platform';

export function fetchPlatform(): Platform {
  const language = globalThis.navigator?.language;
  return {
    headers: language ? { 'Accept-Language': language } : {},
    store: { getItem: () => null, setItem: () => undefined },
    send,
  };
}

async function send({ method, url, headers, timeout, json, form }: HttpRequest): Promise<HttpReply> {
  const body = form ? multipart(form) : json;
  const response = await fetch(url, { method, headers, body, signal: AbortSignal.timeout(timeout) });
  return {
    status: response.status,
    retryAfter: response.headers.get('Retry-After'),
    text: await response.text(),
  };
}

function multipart({ name, file, fields }: NonNullable<HttpRequest['form']>): FormData {
  const form = new FormData();
  for (const [field, value] of Object.entries(fields)) form.append(field, value);
  form.append(name, file as Blob);
  return form;
}
