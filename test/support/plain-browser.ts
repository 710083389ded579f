/** A browser with cookies, redirects and forms but no script, for tests that need no real one. */
export class PlainBrowser {
  url = '';
  status = 0;
  html = '';
  headers = new Headers();
  /** It waits before any URL that matches, as on a line that has dropped. */
  pausesAt?: RegExp;
  private readonly cookies = new Map<string, { name: string; value: string; path: string }>();

  /** It follows redirects within `origins`, and stops at the first that leaves them. */
  constructor(
    readonly origins: string[],
    private readonly ownHeaders: Record<string, string> = {},
  ) {}

  get title() {
    return /<h1>(.*?)<\/h1>/s.exec(this.html)?.[1];
  }

  get alert() {
    return /role="alert">(.*?)<\/div>/s.exec(this.html)?.[1];
  }

  get query() {
    return Object.fromEntries(new URL(this.url).searchParams);
  }

  async open(url: string | URL, form?: Record<string, string>) {
    const target = new URL(url, this.url || undefined);
    this.url = target.href;
    if (!this.origins.includes(target.origin) || this.pausesAt?.test(target.href)) return this;
    const cookie = [...this.cookies.values()]
      .filter(({ path }) => target.pathname.startsWith(path))
      .map(({ name, value }) => `${name}=${value}`)
      .join('; ');
    const response = await fetch(target, {
      ...(form && { method: 'POST', body: new URLSearchParams(form) }),
      headers: { accept: 'text/html', cookie, ...this.ownHeaders },
      redirect: 'manual',
    });
    response.headers.getSetCookie().forEach((line) => this.keep(line));
    Object.assign(this, { status: response.status, headers: response.headers, html: await response.text() });
    const location = response.headers.get('location');
    return location ? this.open(location) : this;
  }

  /** Opens the link whose text begins with `label`. */
  follow(label: string) {
    const link = [...this.html.matchAll(/<a [^>]*href="([^"]*)"[^>]*>(.*?)<\/a>/gs)].find(([, , text]) =>
      text!.startsWith(label),
    );
    if (!link) throw new Error(`${this.url} has no link "${label}"`);
    return this.open(unescaped(link[1]!));
  }

  /** Posts the form whose action ends with `action`, with its hidden fields. */
  submit(action: string, fields: Record<string, string> = {}) {
    const forms = [...this.html.matchAll(/<form([^>]*)>(.*?)<\/form>/gs)].map(([, attributes, inner]) => ({
      url: unescaped(/action="([^"]*)"/.exec(attributes!)?.[1] ?? this.url),
      hidden: [...inner!.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)].map(([, name, value]) => [
        name,
        unescaped(value!),
      ]),
    }));
    const form = forms.find(({ url }) => url.endsWith(action));
    if (!form)
      throw new Error(`${this.url} has no form for "${action}":\n${this.html.split('</style>').at(-1)}`);
    return this.open(form.url, { ...Object.fromEntries(form.hidden), ...fields });
  }

  private keep(line: string) {
    const [, name, value] = /^([^=]+)=([^;]*)/.exec(line)!;
    const path = /path=([^;]*)/i.exec(line)?.[1] ?? '/';
    if (/expires=Thu, 01 Jan 1970/i.test(line)) this.cookies.delete(`${name} ${path}`);
    else this.cookies.set(`${name} ${path}`, { name: name!, value: value!, path });
  }
}

const unescaped = (text: string) => text.replaceAll('&#x3D;', '=').replaceAll('&amp;', '&');
