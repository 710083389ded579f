import { randomBytes } from 'node:crypto';
import { SECOND } from '../../platform/time';
import { prompt } from '../prompt';
import { type Call, Codes, json, type Reaction, type Reply } from '../stand-in';
import { sampleApiTimetable } from './sample-timetable';

const SCOPE = JSON.stringify([{ name: 'timetable', description: 'Personal Timetable' }]);

/** An error has only English words, and a dead token gets 400 like any other mistake. */
export function refuse(error: string, status = 400): Reply {
  return json({ ok: false, error }, status);
}

/** UCL API's OAuth and personal data. Any name is a student, whose user id it becomes. */
export class UclApi {
  readonly appId = '1000000000000001.1000000000000002';
  readonly secret = randomBytes(32).toString('hex');
  /** Set in the real service's dashboard. A `redirect_uri` is ignored. */
  callbackUrl = '';
  /** By user id. Anyone else has the sample. */
  readonly timetables = new Map<string, object>();
  private readonly codes = new Codes<{ person: string; state: string | null }>(90 * SECOND);
  private readonly tokens = new Map<string, { person: string; isActive: boolean }>();
  private readonly mishaps: Reaction[] = [];

  /** A person always has the same one. */
  tokenOf(person: string): string | undefined {
    return [...this.tokens].find(([, grant]) => grant.person === person)?.[0];
  }

  revoke(person: string): void {
    this.tokens.set(this.tokenOf(person) ?? '', { person, isActive: false });
  }

  failNext(mishap: Reaction): void {
    this.mishaps.push(mishap);
  }

  answer(call: Call): Reaction {
    const mishap = this.mishaps.shift();
    if (mishap) return mishap;
    switch (call.path) {
      case '/oauth/authorise':
      case '/oauth/authorize':
        return this.ask(call);
      case '/oauth/token':
        return this.exchange(call.method === 'POST' ? new URLSearchParams(call.body) : call.query);
      case '/oauth/user/data':
        return this.personal(call, userData);
      case '/timetable/personal':
        return this.personal(call, (person) => ({
          timetable: this.timetables.get(person) ?? sampleApiTimetable(),
        }));
      default:
        return { status: 404, headers: { 'content-type': 'text/html' }, body: '<h1>Not Found</h1>' };
    }
  }

  /** A refusal has no `error` parameter. */
  private ask(call: Call): Reply {
    const state = call.query.get('state');
    if (!state || call.query.get('client_id') !== this.appId) return refuse('Incorrect parameters supplied');
    const query = new URLSearchParams({ state, redirect_uri: this.callbackUrl });
    const allow = (person: string): string => `verify${this.codes.issue({ person, state })}`;
    const reply = prompt('UCL API', { ...call, query }, allow, { result: 'denied' });
    const { location } = reply.headers;
    return location?.includes('?code=')
      ? { ...reply, headers: { location: `${location}&result=allowed&client_id=${this.appId}` } }
      : reply;
  }

  /** Even a wrong secret spends the code. */
  private exchange(fields: URLSearchParams): Reply {
    const consent = this.codes.spend((fields.get('code') ?? '').replace(/^verify/, ''));
    if (typeof consent === 'string') return refuse('The code received was invalid, or has expired.');
    if (fields.get('client_id') !== this.appId || fields.get('client_secret') !== this.secret)
      return refuse('Client secret incorrect');
    const { person, state } = consent;
    const token = this.tokenOf(person) ?? `uclapi-user-${randomBytes(32).toString('hex').slice(1)}`;
    this.tokens.set(token, { person, isActive: true });
    return json({ ok: true, state, client_id: this.appId, token, access_token: token, scope: SCOPE });
  }

  private personal({ method, query }: Call, dataOf: (person: string) => object): Reply {
    if (method !== 'GET') return json({ okay: false, error: `Method "${method}" not allowed.` }, 405);
    const [token, secret] = [query.get('token'), query.get('client_secret')];
    if (!token) return refuse('No token provided.');
    if (!secret) return refuse('No Client Secret provided.');
    const grant = this.tokens.get(token);
    if (!grant) return refuse('Token does not exist.');
    if (secret !== this.secret) return refuse('Client secret incorrect.');
    if (!grant.isActive) return refuse('The token is inactive as the user has revoked access.');
    return json({ ok: true, ...dataOf(grant.person) });
  }
}

/** A name with an `@` is taken as the whole address. */
function userData(person: string): object {
  return {
    cn: person,
    upi: `${person.slice(0, 5)}01`,
    email: person.includes('@') ? person : `${person}@ucl.ac.uk`,
    mail: `${person}.student.26@ucl.ac.uk`,
    full_name: person,
    given_name: person,
    sn: '',
    department: '',
    is_student: true,
    scope_number: 2,
    ucl_groups: [''],
    user_types: ['U/G'],
  };
}
