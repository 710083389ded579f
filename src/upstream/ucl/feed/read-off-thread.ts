import pLimit from 'p-limit';
import { errorCode } from '../../../platform/errors/operator-error';
import { inOwnThread } from '../../../platform/own-thread';
import type { Lesson } from '../lesson';
import { asProblem, SourceProblem } from '../source-problem';
import type { Reading } from './read-calendar';

/** Each thread has a heap of its own. */
const reading = pLimit(2);

/** Reads a feed while the server goes on answering. */
export async function readOffThread(bytes: Buffer): Promise<Lesson[]> {
  const result = await reading(() =>
    inOwnThread<Reading>(require.resolve('./read-calendar'), '({ reading }, bytes) => reading(bytes)', bytes),
  ).catch((error: unknown) => {
    // A thread that ran out of time may only have been starved, which is not the feed's fault.
    throw errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? new SourceProblem('too-large') : asProblem(error);
  });
  if ('lessons' in result) return result.lessons;
  throw new SourceProblem(result.reason, result.detail);
}
