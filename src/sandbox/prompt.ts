import { styleSheet } from '../http/pages/style';
import type { Call, Reply } from './stand-in';

/** A provider's consent page, where any name is a person. It posts to itself, then sends the browser back. */
export function prompt(
  provider: string,
  { method, query, body }: Call,
  allow: (person: string) => string,
  refusal: Readonly<Record<string, string>> = {},
): Reply {
  const back = URL.parse(query.get('redirect_uri') ?? '');
  if (!back) return brokenLink(provider);
  if (method !== 'POST') return page(provider, FORM);

  const person = new URLSearchParams(body).get('person');
  const answer = { ...(person ? { code: allow(person) } : refusal), state: query.get('state') ?? '' };
  for (const [name, value] of Object.entries(answer)) back.searchParams.append(name, value);
  return { status: 302, headers: { location: back.href } };
}

export function brokenLink(provider: string): Reply {
  return { ...page(provider, '<p role="alert">The parameters of this link are wrong.</p>'), status: 400 };
}

const FORM = `<form method="post" action="#allow"><label for="person">Who are you? Any name will do.</label>
<input id="person" name="person" value="mei" required><button>Allow</button></form>
<form method="post" action="#refuse"><button class="secondary">Refuse</button></form>`;

function page(provider: string, content: string): Reply {
  return {
    headers: { 'content-type': 'text/html; charset=utf-8' },
    body: `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>${provider} stand-in</title><style>${styleSheet({ colour: '#0a6b38', colourOnDark: '#6fd39b' })}</style>
<main><h1>${provider} stand-in</h1>${content}</main></html>`,
  };
}
