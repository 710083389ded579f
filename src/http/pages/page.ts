import { createHash } from 'node:crypto';
import { createParamDecorator } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import Handlebars from 'handlebars';
import type { Failure } from '../../platform/errors/failure';
import { DEFAULT_LOCALES, type Params, type Text, translate } from '../../platform/translations/text';
import { requestOf } from '../endpoint';
import { HEADINGS } from '../reply/statuses';
import { STYLE } from './style';

export interface PageContent {
  readonly title: Text;
  /** From `template`. In it, `{{say text}}` writes a Text in the visitor's language. */
  readonly body: Handlebars.TemplateDelegate;
  /** What the body shows. Its strings also fill the `{name}`s of any Text. */
  readonly values?: Readonly<Record<string, unknown>>;
  /** Shown above the body. It also sets the status. */
  readonly failure?: Failure;
}

/** Handlebars escapes every value, so a member's text stays text. */
export function template(source: string): Handlebars.TemplateDelegate {
  return Handlebars.compile(source);
}

const STYLE_HASH = createHash('sha256').update(STYLE).digest('base64');
const POLICY = `default-src 'none'; style-src 'sha256-${STYLE_HASH}'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'`;

const layout = template(`<!doctype html>
<html lang="{{locale}}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<link rel="icon" href="data:,">
<title>{{title}} · UCLCSSA</title>
<style>${STYLE}</style>
</head>
<body>
<header><b>UCLCSSA</b>{{#if other}}<a href="{{other.url}}" lang="{{other.locale}}">{{other.name}}</a>{{/if}}</header>
<main>
<h1>{{title}}</h1>
{{#if problems}}<div role="alert">{{#each problems}}<p>{{this}}</p>{{/each}}</div>{{/if}}
{{{body}}}
</main>
</body>
</html>`);

/** Writes the server's own pages for one request. */
export class PageWriter {
  constructor(
    private readonly request: FastifyRequest,
    private readonly reply: FastifyReply,
  ) {}

  show({ title, body, values = {}, failure }: PageContent): string {
    const { language } = this.request.exchange.visitor;
    const say = (text: Text): string => translate(text, language, values as Params);
    this.reply.code(failure ? HEADINGS[failure.faults[0].kind].status : 200).headers({
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': POLICY,
      'cache-control': 'no-store',
      // The address of a page may hold a token.
      'referrer-policy': 'no-referrer',
    });
    return layout({
      locale: DEFAULT_LOCALES[language],
      title: say(title),
      other: this.request.method === 'POST' ? null : this.otherLanguage(),
      problems: failure?.faults.map(({ message, params }) => translate(message, language, params)),
      body: body(values, { helpers: { say } }),
    });
  }

  showFailure(failure: Failure): string {
    const label = { en: 'Request id: {requestId}', zh: '请求编号：{requestId}' };
    return this.show({
      title: { en: 'That did not work', zh: '操作未完成' },
      body: footnote,
      values: { label, requestId: this.request.id },
      failure,
    });
  }

  private otherLanguage(): object {
    const other =
      this.request.exchange.visitor.language === 'en'
        ? { locale: 'zh-CN', name: '中文' }
        : { locale: 'en', name: 'English' };
    const query = new URLSearchParams(this.request.url.split('?')[1]);
    query.set('locale', other.locale);
    return { ...other, url: `?${query.toString()}` };
  }
}

const footnote = template('<small>{{say label}}</small>');

export const CurrentPage = createParamDecorator(
  (_: unknown, context) => new PageWriter(requestOf(context), context.getArgByIndex<FastifyReply>(1)),
);
