import pLimit from 'p-limit';
import { LIMITS } from '../../http/limits';
import { Failure } from '../../platform/errors/failure';
import { tooManyImages } from './image-faults';

const DECODING_AT_ONCE = 2;
/** A waiting image is held in memory, so there is room for 30 of the largest. */
const ROOM = 30 * LIMITS.inlineFileBytes;
/** However small they are, no more than 200 wait, or the last would wait too long. */
const LEAST_SHARE = ROOM / 200;

/** Gives images their turn at the decoder. */
export class ImageQueue {
  private readonly decoding = pLimit(DECODING_AT_ONCE);
  private taken = 0;

  /** Refuses the image if there is no room for it to wait. */
  admit<Result>(bytes: number, work: () => Promise<Result>): Promise<Result> {
    const share = Math.max(bytes, LEAST_SHARE);
    if (this.taken + share > ROOM) throw new Failure(tooManyImages);
    this.taken += share;
    return this.decoding(() => {
      this.taken -= share;
      return work();
    });
  }

  /** For the server's own work, which is never refused. */
  run<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.decoding(work);
  }
}
