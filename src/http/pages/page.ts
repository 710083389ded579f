import { createHash } from 'node:crypto';
import { createParamDecorator } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import Handlebars from 'handlebars';
import type { Visitor } from '../../platform/access/actor';
import { Brand } from '../../platform/brand/brand';
import type { Failure } from '../../platform/errors/failure';
import { PRIVACY } from '../../platform/mail/letter';
import {
  DEFAULT_LOCALES,
  type Language,
  languageOf,
  type Params,
  type Text,
  translate,
} from '../../platform/translations/text';
import { replyOf, requestOf } from '../endpoint';
import { HEADINGS } from '../reply/statuses';
import { pathOf } from '../request/url';
import { readCookie, writeCookie } from './cookies';
import { styleSheet } from './style';

/** Without a `url`, to the console. */
export interface Onward {
  readonly label: Text;
  readonly url?: string;
}

export const TO_ACCOUNT: Onward = { label: { en: 'Go to my account', zh: '前往我的账号' } };
export const TO_SIGN_IN: Onward = { label: { en: 'Sign in', zh: '去登录' } };

export interface PageContent {
  readonly title: Text;
  /** From `template`. In it, `{{say text}}` writes a Text in the visitor's language. */
  readonly body: Handlebars.TemplateDelegate;
  /** What the body shows. Its strings also fill the `{name}`s of any Text. */
  readonly values?: Readonly<Record<string, unknown>>;
  /** Shown above the body. It also sets the status. */
  readonly failure?: Failure;
  /** Where a last page leads. */
  readonly onward?: Onward;
  /** A constant, never built from values. */
  readonly script?: string;
}

/** Handlebars escapes every value, so a member's text stays text. */
export function template(source: string): Handlebars.TemplateDelegate {
  return Handlebars.compile(source);
}

const hashOf = (source: string): string => `'sha256-${createHash('sha256').update(source).digest('base64')}'`;

const layout = template(`<!doctype html>
<html lang="{{locale}}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<link rel="icon" href="{{#if brand.logoUrl}}{{brand.logoUrl}}{{else}}data:,{{/if}}">
<title>{{title}}{{#unless isNamed}} · {{name}}{{/unless}}</title>
<style>{{{style}}}</style>
</head>
<body>
<header><a class="brand" href="{{brand.homeUrl}}">{{#if brand.logoUrl}}<img src="{{brand.logoUrl}}" alt="">{{/if}}{{name}}</a>{{#if other}}<a href="{{other.url}}" lang="{{other.locale}}">{{other.name}}</a>{{/if}}</header>
<main>
<h1>{{title}}</h1>
{{#if problems}}<div role="alert">{{#each problems}}<p>{{this}}</p>{{/each}}</div>{{/if}}
{{{body}}}
{{#if onward}}<a class="button" href="{{onward.url}}">{{onward.label}}</a>{{/if}}
</main>
{{#if brand.privacyUrl}}<footer><a href="{{brand.privacyUrl}}">{{privacy}}</a></footer>{{/if}}
{{#if script}}<script>{{{script}}}</script>{{/if}}
</body>
</html>`);

/** The console reads and writes it too. */
const LOCALE_COOKIE = 'uclcssa_locale';

/** Writes the server's own pages for one request. */
export class PageWriter {
  readonly brand: Brand;
  /** By a language link or the console's switch, now or earlier. */
  readonly chosen: Language | undefined;
  private preferred: Language | undefined;

  constructor(
    readonly request: FastifyRequest,
    readonly reply: FastifyReply,
  ) {
    const asked = request.url.includes('locale=') ? languageOf(this.query().get('locale') ?? '') : undefined;
    if (asked) writeCookie(reply, LOCALE_COOKIE, asked, { httpOnly: false });
    this.chosen = asked ?? languageOf(readCookie(request, LOCALE_COOKIE) ?? '');
    this.brand = request.server.getDecorator<Brand>('brand');
  }

  get visitor(): Visitor {
    return { ...this.request.exchange.visitor, language: this.language };
  }

  /** A site's wish, such as OpenID's `ui_locales`. It outranks the browser's setting, but not the visitor's choice. */
  prefer(locales: unknown): void {
    if (typeof locales === 'string') this.preferred ??= locales.split(' ').map(languageOf).find(Boolean);
  }

  say(text: Text, params?: Params): string {
    return translate(text, this.language, { ...this.brand.params, ...params });
  }

  show({ title, body, values = {}, failure, onward, script }: PageContent): string {
    const say = (text: Text): string => this.say(text, values as Params);
    this.protect(script);
    const fault = failure?.faults[0];
    if (fault?.retryAfter) this.reply.header('retry-after', fault.retryAfter);
    this.reply.code(fault ? HEADINGS[fault.kind].status : 200).type('text/html; charset=utf-8');
    return layout({
      locale: DEFAULT_LOCALES[this.language],
      title: say(title),
      isNamed: say(title) === say(this.brand.name),
      brand: this.brand,
      name: say(this.brand.name),
      privacy: say(PRIVACY),
      style: styleSheet(this.brand),
      onward: onward && { label: say(onward.label), url: onward.url ?? this.brand.consoleUrl },
      other: this.request.method === 'POST' ? null : this.otherLanguage(),
      problems: failure?.faults.map(({ message, params }) => this.say(message, params)),
      body: body({ isChinese: this.language === 'zh', ...values }, { helpers: { say } }),
      script,
    });
  }

  showFailure(failure: Failure): string {
    const values = {
      label: { en: 'Request id: {requestId}', zh: '请求编号：{requestId}' },
      requestId: this.request.id,
    };
    return this.show({
      title: { en: 'That did not work', zh: '操作未完成' },
      body: footnote,
      values,
      failure,
      onward: TO_ACCOUNT,
    });
  }

  redirect(url: string): string {
    this.protect();
    this.reply.code(303).header('location', url);
    return '';
  }

  /** Allows our one style sheet, and `script` if there is one, and nothing else. */
  protect(script?: string): void {
    this.reply.headers({
      'content-security-policy': `default-src 'none'; style-src ${hashOf(styleSheet(this.brand))}; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'; script-src${script ? ` ${hashOf(script)}; connect-src 'self'` : ''}`,
      'cache-control': 'no-store',
      // The address of a page may hold a token.
      'referrer-policy': 'no-referrer',
    });
  }

  /** For a reply that a library writes, past Fastify. */
  copyHeaders(): void {
    const { raw } = this.reply;
    for (const [name, value] of Object.entries(this.reply.getHeaders())) {
      if (value !== undefined && !(name === 'set-cookie' && raw.hasHeader(name))) raw.setHeader(name, value);
    }
  }

  private get language(): Language {
    return this.chosen ?? this.preferred ?? this.request.exchange.visitor.language;
  }

  private query(): URLSearchParams {
    return new URLSearchParams(this.request.url.slice(pathOf(this.request.url).length));
  }

  private otherLanguage(): object {
    const other =
      this.language === 'en' ? { locale: 'zh-CN', name: '中文' } : { locale: 'en', name: 'English' };
    const query = this.query();
    query.set('locale', other.locale);
    return { ...other, url: `?${query.toString()}` };
  }
}

const footnote = template('<small>{{say label}}</small>');

export const CurrentPage = createParamDecorator(
  (_: unknown, context) => new PageWriter(requestOf(context), replyOf(context)),
);
