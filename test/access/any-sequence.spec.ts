import fc from 'fast-check';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';
import { COMMANDS, followLeads } from './model/commands';
import { setStage, World } from './model/world';

const inbox = useInbox();
const api = useServer(() => inbox.settings, 'localhost');

// The limit leaves time to shrink a failing sequence.
it('no weaker credential ends with a stronger one, and nobody passes a second factor without its code', async () => {
  const stage = await setStage(api, inbox);
  await fc.assert(
    fc.asyncProperty(fc.commands(COMMANDS, { maxCommands: 16, size: 'max' }), async (commands) => {
      const state = {
        model: { role: 'member', hasSecondFactor: false },
        real: await new World(stage).start(),
      };
      await fc.asyncModelRun(() => state, [...commands, followLeads]);
    }),
    { seed: 1826, numRuns: 40, includeErrorInReport: true },
  );
}, 300_000);
