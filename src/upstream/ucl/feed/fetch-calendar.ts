import { SECOND } from '../../../platform/time';
import { readCapped } from '../read-capped';
import { asProblem, SourceProblem } from '../source-problem';

const TIMEOUT = 8 * SECOND;
const LARGEST_FEED = 2 * 1024 * 1024;
const MOST_REDIRECTS = 3;
const GONE = [401, 403, 404, 410];

/** A pasted link as the URL to fetch, or null if it leads outside `origins`. */
function feedUrl(pasted: string, origins: readonly string[]): string | null {
  const link = pasted.replace(/[\s\u200b-\u200d]/g, '');
  const spellings = /^webcals?:/i.test(link)
    ? ['https:', 'http:'].map((scheme) => link.replace(/^\w+:/, scheme))
    : [link];
  const isAllowed = (url: URL | null): boolean =>
    url !== null &&
    /^https?:$/.test(url.protocol) &&
    origins.includes(url.origin) &&
    !url.username &&
    !url.password;
  return spellings.map((spelling) => URL.parse(spelling)).find(isAllowed)?.href ?? null;
}

export async function fetchCalendar(link: string, origins: readonly string[]): Promise<Buffer> {
  // One deadline for every redirect and the body.
  const signal = AbortSignal.timeout(TIMEOUT);
  try {
    let url = feedUrl(link, origins);
    for (let hop = 0; url && hop <= MOST_REDIRECTS; hop++) {
      const response = await fetch(url, {
        signal,
        redirect: 'manual',
        headers: { accept: 'text/calendar, */*' },
      });
      if (response.ok) return await readCapped(response, LARGEST_FEED);
      await response.body?.cancel();
      const location = response.status < 400 && response.headers.get('location');
      if (!location)
        throw new SourceProblem(
          GONE.includes(response.status) ? 'revoked' : 'outage',
          `HTTP ${response.status}`,
        );
      url = feedUrl(URL.parse(location, url)?.href ?? '', origins);
    }
    throw new SourceProblem(
      url ? 'not-a-calendar' : 'not-allowed',
      url ? 'too many redirects' : 'it leads to another origin',
    );
  } catch (error) {
    throw asProblem(error);
  }
}
