import { ApiSchema } from '@nestjs/swagger';
import type { Fault } from '../../platform/errors/failure';
import { required } from '../../platform/errors/faults';
import { type Language, translate } from '../../platform/translations/text';
import { ListField } from '../input/fields';
import { ViewCount, ViewOf, ViewText } from '../openapi/view';

const MOST_AT_ONCE = 1000;

export function IdsField(description: string): PropertyDecorator {
  return ListField({
    max: MOST_AT_ONCE,
    check: (ids: string[]) => (ids.length > 0 ? [] : [required]),
    description,
    example: [],
  });
}

/** A row that was left out of a change to many, and why. */
export interface Skipped {
  readonly id: string;
  readonly fault: Fault;
}

@ApiSchema({ name: 'FailedRow' })
export class FailedRowView {
  @ViewText() id!: string;
  @ViewText({ example: 'request-spent' }) code!: string;
  @ViewText() message!: string;
}

@ApiSchema({ name: 'Tally', description: 'A row that fails stops no other.' })
export class TallyView {
  @ViewCount() done!: number;
  @ViewOf([FailedRowView]) failed!: FailedRowView[];
}

export function viewSkipped(skipped: readonly Skipped[], language: Language): FailedRowView[] {
  return skipped.map(({ id, fault: { code, message, params } }) => ({
    id,
    code,
    message: translate(message, language, params),
  }));
}
