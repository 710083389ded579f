import { useDeployment } from './deployment';
import { underLoad } from './load';

const api = useDeployment();

test('20 kills under load lose no write, leave no account half-made and drop no mail', async () => {
  const load = await underLoad(api, async (load) => {
    for (let kill = 0; kill < 20; kill++) {
      const copy = api.copies[kill % 2]!;
      await load.rush();
      expect(copy.program.ended).toBe(false);
      await copy.program.stop('SIGKILL');
      await copy.start();
    }
  });
  // Otherwise no kill caught a write in flight, and this has shown nothing.
  expect(load.failures).toContain('502');
  expect(load.failuresOtherThan('502', '409 request-in-flight')).toEqual([]);
  expect(await load.audit()).toEqual([]);
});
