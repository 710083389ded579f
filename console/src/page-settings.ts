import type { Schemas } from './api/types';

function meta(name: string): string {
  return document.querySelector<HTMLMetaElement>(`meta[name="${name}"]`)?.content ?? '';
}

export const PUBLIC_URL = meta('public-url');
export const CONSOLE_URL = `${PUBLIC_URL}/console/`;
export const ORGANISATION = JSON.parse(meta('organisation')) as Schemas['Organisation'];
export const STYLE_NONCE = meta('style-nonce');
