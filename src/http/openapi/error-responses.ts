import { reauthenticationRequired } from '../../platform/access/actor';
import type { Fault } from '../../platform/errors/failure';
import { forbidden, invalid, rateLimited, required } from '../../platform/errors/faults';
import { translate } from '../../platform/translations/text';
import { invalidToken, secondFactorRequired, suspended, unauthenticated } from '../access-faults';
import { keyReused, outcomeUnknown, stillInFlight } from '../idempotency/idempotency-faults';
import { wrongType } from '../input/field';
import { databaseDown, lostRace, malformedRequest } from '../reply/server-faults';
import { HEADINGS } from '../reply/statuses';
import * as request from '../request/request-faults';
import type { AccessRule } from '../route-rules';
import { ref } from './envelope-schemas';

export interface OperationFacts {
  readonly method: string;
  readonly access: AccessRule;
  readonly hasBody: boolean;
  readonly unmetered?: boolean;
  readonly errors: readonly Fault[];
}

const inEnglish = (en: string): Fault['message'] => ({ en, zh: en });

/** An operation's own faults, and all that follow from its access rule and its inputs. */
function faultsOf({ method, access, hasBody, unmetered, errors }: OperationFacts): Fault[] {
  const faults = [
    ...errors,
    request.badParameter('', inEnglish('A header or parameter is unusable; `field` names it.')),
    malformedRequest,
    request.unacceptableFormat,
    request.unknownVersion,
    databaseDown,
  ];
  if (!unmetered) faults.push(request.noUserAgent, rateLimited);
  if (access !== 'public') {
    faults.push(
      unauthenticated,
      invalidToken,
      suspended,
      forbidden(inEnglish("The caller's role or scope does not allow this.")),
    );
  }
  if (typeof access === 'object' && access.recent) faults.push(reauthenticationRequired);
  if (typeof access === 'object' && access.role !== 'member') faults.push(secondFactorRequired);
  if (method !== 'get') {
    faults.push(request.malformedJson, request.bodyTooLarge, request.unsupportedType, lostRace);
  }
  if (hasBody) {
    const wrong = { ...wrongType(''), message: inEnglish('A JSON value has the wrong type.') };
    faults.push(wrong, required, invalid('', inEnglish('A field is invalid or unknown.')));
  }
  if (method === 'post' || method === 'patch') faults.push(keyReused, stillInFlight, outcomeUnknown);
  return faults;
}

export function errorResponses(facts: OperationFacts): Record<number, object> {
  const byStatus = new Map<number, Fault[]>();
  for (const fault of faultsOf(facts)) {
    const { status } = HEADINGS[fault.kind];
    byStatus.set(status, [...(byStatus.get(status) ?? []), fault]);
  }
  const responses = [...byStatus].map(([status, faults]): [number, object] => {
    const lines = faults.map(
      ({ code, message, params }) => `- \`${code}\`: ${translate(message, 'en', params)}`,
    );
    return [
      status,
      {
        description: [...new Set(lines)].join('\n'),
        'x-error-codes': [...new Set(faults.map(({ code }) => code))],
        content: { 'application/json': { schema: ref('Failure') } },
      },
    ];
  });
  return Object.fromEntries(responses);
}
