import Handlebars from 'handlebars';
import { Brand } from '../brand/brand';
import { rgbOf } from '../brand/readable-colour';
import { type Language, type Params, type Text, translate } from '../translations/text';

/** What a mail says. `params` fill the texts, and stay text in the HTML. */
export interface Letter {
  readonly subject: Text;
  readonly paragraphs: readonly Text[];
  readonly params?: Params;
  readonly button?: { readonly label: Text; readonly url: string };
  readonly code?: string;
  readonly closing?: Text;
}

export interface RenderedLetter {
  readonly subject: string;
  readonly text: string;
  readonly html: string;
}

const CODE_LEAD: Text = {
  en: 'Or type this code where you asked for it, within 15 minutes:',
  zh: '也可以在 15 分钟内回到刚才的页面输入验证码：',
};
const ONLY_CODE_LEAD: Text = { en: 'Your code:', zh: '验证码：' };
export const PRIVACY: Text = { en: 'Privacy notice', zh: '隐私政策' };
const COPY_LEAD: Text = {
  en: 'If the button does not work, copy this link into a browser:',
  zh: '如果按钮无法打开，请将此链接复制到浏览器：',
};

const toHtml = Handlebars.compile(`<!doctype html>
<html lang="{{language}}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"></head>
<body style="margin:0;padding:24px 16px;background:rgb(245,243,247);font:16px/1.6 system-ui,sans-serif;color:rgb(30,26,36)">
<div style="max-width:520px;margin:auto;padding:24px;background:white;border-radius:12px;overflow-wrap:break-word">
{{#if logoUrl}}<p><img src="{{logoUrl}}" alt="{{sender}}" height="40"></p>{{/if}}
<h1 style="margin-top:0;font-size:20px">{{subject}}</h1>
{{#each paragraphs}}<p style="white-space:pre-line">{{this}}</p>{{/each}}
{{#if label}}<p><a href="{{url}}" style="display:inline-block;padding:12px 20px;border-radius:8px;background:{{colour}};color:white;text-decoration:none">{{label}}</a></p>
<p style="color:rgb(95,88,105);font-size:14px">{{copyLead}}<br><span style="word-break:break-all">{{url}}</span></p>{{/if}}
{{#if code}}<p>{{codeLead}}</p><p style="font-size:28px;letter-spacing:4px;font-weight:600">{{code}}</p>{{/if}}
{{#if closing}}<p>{{closing}}</p>{{/if}}
<p style="color:rgb(95,88,105);font-size:14px">{{sender}}{{#if privacyUrl}} · <a href="{{privacyUrl}}" style="color:inherit">{{privacy}}</a>{{/if}}</p>
</div></body></html>`);

export function renderLetter(
  { subject, paragraphs, params, button, code, closing }: Letter,
  language: Language,
  brand: Brand,
): RenderedLetter {
  const say = (text: Text): string => translate(text, language, { ...brand.params, ...params });
  const words = {
    subject: say(subject),
    paragraphs: paragraphs.map(say),
    label: button && say(button.label),
    copyLead: say(COPY_LEAD),
    codeLead: say(button ? CODE_LEAD : ONLY_CODE_LEAD),
    closing: closing && say(closing),
    sender: brand.fullName[language],
    privacy: say(PRIVACY),
  };
  const { logoUrl, privacyUrl } = brand;
  // Not in hex, whose digits a phone could offer as the code.
  const colour = `rgb(${rgbOf(brand.colour).join()})`;
  const blocks = [
    ...words.paragraphs,
    button && `${words.label}\n${button.url}`,
    code && `${words.codeLead} ${code}`,
    words.closing,
    words.sender,
    brand.privacyUrl && `${words.privacy} ${brand.privacyUrl}`,
  ];
  return {
    subject: words.subject,
    text: `${blocks.filter(Boolean).join('\n\n')}\n`,
    // Handlebars also escapes "=", which breaks the link wherever it is copied from the source.
    html: toHtml({ ...words, language, url: button?.url, code, colour, logoUrl, privacyUrl }).replaceAll(
      '&#x3D;',
      '=',
    ),
  };
}
