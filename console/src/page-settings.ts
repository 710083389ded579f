function meta(name: string): string {
  return document.querySelector<HTMLMetaElement>(`meta[name="${name}"]`)?.content ?? '';
}

export const PUBLIC_URL = meta('public-url');
export const CONSOLE_URL = `${PUBLIC_URL}/console/`;
export const STYLE_NONCE = meta('style-nonce');
