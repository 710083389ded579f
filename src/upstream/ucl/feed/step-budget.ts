import ICAL from 'ical.js';
import { SourceProblem } from '../source-problem';

/** In a row. The longest real gap is from one 29 February to the next, day by day. */
const MOST_MISSES = 3000;
const MOST_STEPS = 100_000;

/**
 * Limits the dates that the rules of a calendar's own time zones may try. The library tries dates until one matches, which for each
 * 30 February is for ever. Steps are counted, not timed, so that a busy server refuses no good calendar.
 */
export class StepBudget {
  private steps = 0;

  /** Makes the rule's iterators draw on this budget, also those that the library starts itself. */
  meter(rule: ICAL.Recur): ICAL.Recur {
    rule.iterator = (dtstart) => {
      const iterator = new ICAL.RecurIterator({ rule, dtstart });
      const matches = iterator.check_contracting_rules.bind(iterator);
      let misses = 0;
      iterator.check_contracting_rules = () => {
        this.spend(misses > MOST_MISSES ? Infinity : 1);
        misses = matches() ? 0 : misses + 1;
        return misses === 0;
      };
      // It walks through an interval one day at a time, however long that is.
      const advance = iterator.increment_monthday.bind(iterator);
      iterator.increment_monthday = (days: number) => {
        this.spend(Math.floor(days / 7));
        advance(days);
      };
      return iterator;
    };
    return rule;
  }

  private spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MOST_STEPS) throw new SourceProblem('too-large', 'its rules take too many steps');
  }
}
