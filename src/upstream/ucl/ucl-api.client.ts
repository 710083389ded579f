import { Injectable } from '@nestjs/common';
import { Settings } from '../../platform/config/settings';
import { DAY, SECOND } from '../../platform/time';
import { instantOf, type Lesson, lessonId, textOrNull, timeText } from './lesson';
import { readCapped } from './read-capped';
import { asProblem, SourceProblem } from './source-problem';

const TIMEOUT = 8 * SECOND;
const LARGEST_ANSWER = 10 * 1024 * 1024;
/** UCL API has no error codes, and answers 400 to a dead token and to our own mistakes alike. */
const DEAD_TOKEN = /^(?:Token does not exist|Token is invalid|The token is inactive)/;

/** Nearly any leaf can be null. */
interface UclEvent {
  readonly start_time?: unknown;
  readonly end_time?: unknown;
  readonly session_title?: unknown;
  readonly session_type?: unknown;
  readonly session_type_str?: unknown;
  readonly session_group?: unknown;
  readonly contact?: unknown;
  readonly module?: { module_id?: unknown; name?: unknown; lecturer?: { name?: unknown } | null } | null;
  readonly location?: { name?: unknown } | null;
}

@Injectable()
export class UclApiClient {
  constructor(private readonly settings: Settings) {}

  /** `userid@ucl.ac.uk`, which unlike the friendly alias never changes. */
  async addressOf(token: string): Promise<string> {
    const address = textOrNull((await this.get('/oauth/user/data', token)).email);
    if (!address) throw new SourceProblem('outage', 'its answer has no address');
    return address;
  }

  async timetableOf(token: string): Promise<Lesson[]> {
    const { timetable } = await this.get('/timetable/personal', token);
    if (typeof timetable !== 'object' || timetable === null)
      throw new SourceProblem('outage', 'its answer has no timetable');
    const lessons = Object.entries(timetable).flatMap(([date, events]) =>
      Array.isArray(events)
        ? events.flatMap((event: UclEvent | null) => toLesson(date, event ?? {}) ?? [])
        : [],
    );
    return [...new Map(lessons.map((lesson) => [lesson.id, lesson])).values()];
  }

  private async get(path: string, token: string): Promise<Record<string, unknown>> {
    const { uclApi, uclApiUrl } = this.settings;
    if (!uclApi) throw new SourceProblem('outage', 'UCL_API_APP_ID is no longer set');
    try {
      const query = new URLSearchParams({ token, client_secret: uclApi.secret });
      const response = await fetch(`${uclApiUrl}${path}?${query.toString()}`, {
        signal: AbortSignal.timeout(TIMEOUT),
        redirect: 'error',
      });
      const answer = {
        ...(JSON.parse((await readCapped(response, LARGEST_ANSWER)).toString()) as Record<string, unknown>),
      };
      if (response.ok && answer.ok === true) return answer;
      // 403 is a scope that the student has not given.
      const mustLinkAgain = response.status === 403 || DEAD_TOKEN.test(String(answer.error));
      throw new SourceProblem(mustLinkAgain ? 'revoked' : 'outage', `HTTP ${response.status}`);
    } catch (error) {
      throw asProblem(error);
    }
  }
}

/** Its times have no zone, and are London's. An event without them is known only by its day. */
function toLesson(date: string, event: UclEvent): Lesson | null {
  const at = (time: unknown): number => instantOf(`${date}T${String(time).padStart(5, '0')}`);
  const allDay = Number.isNaN(at(event.start_time));
  const [start, given] = allDay ? [at('00:00'), at('24:00')] : [at(event.start_time), at(event.end_time)];
  if (Number.isNaN(start)) return null;
  const end = Number.isNaN(given) ? start : given < start ? given + DAY : given;
  const details = {
    title: textOrNull(event.session_title) ?? textOrNull(event.module?.name),
    type: textOrNull(event.session_type_str) ?? textOrNull(event.session_type),
    moduleCode: textOrNull(event.module?.module_id),
    location: textOrNull(event.location?.name),
    lecturer: textOrNull(event.module?.lecturer?.name) ?? textOrNull(event.contact),
  };
  const id = lessonId(
    start,
    details.title,
    details.type,
    details.moduleCode,
    details.location,
    event.session_group,
  );
  return {
    id,
    ...details,
    startsAt: timeText(start),
    endsAt: timeText(end),
    allDay,
  };
}
