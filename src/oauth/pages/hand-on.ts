import type { KoaContextWithOIDC } from 'oidc-provider';
import { template } from '../../http/pages/page';
import { show, tapOn } from './protocol-pages';

/** The library has escaped every value in it. */
const SELF_SENDING_FORM = /<title>Submitting Callback<.*?action="([^"]*)">(.*?)<noscript>/s;

const body = template(`<form method="post" action="{{{action}}}">{{{fields}}}
<button {{#if tap}}formaction="{{tap}}"{{/if}}>{{say next}}</button></form>`);

/** The library's page that posts itself on is bare and English, which is all that a browser without script would show. */
export async function dressHandOn(ctx: KoaContextWithOIDC, next: () => Promise<unknown>): Promise<void> {
  await next();
  const [, action, fields] = (typeof ctx.body === 'string' && SELF_SENDING_FORM.exec(ctx.body)) || [];
  if (!action) return;
  // A partner's address is matched exactly, so only our own can name the tap.
  const tap = fields!.includes('name="xsrf"') && tapOn(action);
  show(
    ctx,
    {
      title: { en: 'One more step', zh: '还差一步' },
      body,
      values: { action, fields, tap, next: { en: 'Continue', zh: '继续' } },
      script: "document.querySelector('form button').click();",
    },
    ctx.status,
  );
}
