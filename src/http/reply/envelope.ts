import type { Settings } from '../../platform/config/settings';
import type { Failure } from '../../platform/errors/failure';
import { type Language, translate } from '../../platform/translations/text';
import type { Notice } from './outcome';
import { HEADINGS } from './statuses';

export const STANDARD_HEADERS = {
  'x-media-type': 'uclcssa.v1',
  'api-version': '1.0.0',
  'x-content-type-options': 'nosniff',
} as const;

const HTTPS_HEADERS = { ...STANDARD_HEADERS, 'strict-transport-security': 'max-age=31536000' };

export function standardHeaders({ isHttps }: Settings): Readonly<Record<string, string>> {
  return isHttps ? HTTPS_HEADERS : STANDARD_HEADERS;
}

export function metaOf(
  url: string,
  body: Record<string, unknown>,
  code: number,
  requestId: string,
  idempotencyKey: string | null = null,
): object {
  return { url, type: Array.isArray(body.data) ? 'list' : 'object', code, requestId, idempotencyKey };
}

export function failureBody({ faults }: Failure, language: Language): Record<string, unknown> {
  const { message, type } = HEADINGS[faults[0].kind];
  const errors = faults.map((fault) => ({
    code: fault.code,
    message: translate(fault.message, language, fault.params),
    resource: fault.resource ?? null,
    field: fault.field ?? null,
    in: fault.in ?? null,
    rule: fault.rule ?? null,
    params: fault.params ?? null,
    number: fault.number ?? null,
  }));
  return { message, type, errors };
}

export function urgentBody(notices: readonly Notice[], language: Language): object {
  return {
    notifications: notices.map(({ code, message, params }) => ({
      code,
      message: translate(message, language, params),
    })),
  };
}
