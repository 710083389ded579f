import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { compileFunction, createContext } from 'node:vm';
import { PoorNetwork } from './poor-network';
import { scratchFolder } from './resources';
import type { TestServer } from './test-server';
import { WxStandIn } from './wx-stand-in';

export const SDK = join(__dirname, '../../sdk');

/** Builds into a new folder. Checking the types is left to `npm run typecheck`. */
export async function compile(project: string) {
  const folder = scratchFolder();
  const flags = ['-p', project, '--outDir', folder, '--noCheck', '--noEmit', 'false'];
  await promisify(execFile)(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags]);
  return folder;
}

/** Loads CommonJS in a context that has the language itself, `globals`, and no package but the SDK. */
export function bareRequire(sdkFolder: string, globals: object) {
  const parsingContext = createContext(globals, { codeGeneration: { strings: false } });
  const loaded = new Map<string, any>();
  return function load(path: string) {
    const file = path === 'uclcssa-sdk' ? join(sdkFolder, 'index.js') : `${path}.js`;
    if (!loaded.has(file)) {
      loaded.set(file, {});
      const run = compileFunction(readFileSync(file, 'utf8'), ['exports', 'require'], { parsingContext });
      run(loaded.get(file), (name) => load(name.startsWith('.') ? join(dirname(file), name) : name));
    }
    return loaded.get(file);
  };
}

/** Devices that run the built SDK, each behind a network of its own. */
export function useDevices(api: TestServer) {
  const networks: PoorNetwork[] = [];
  let built: Promise<string>;
  beforeAll(() => (built = compile(SDK)));
  afterEach(() => networks.splice(0).forEach((network) => network.stop()));

  return async function device(platform: 'wx' | 'fetch' = 'wx', options = {}) {
    const [folder, network] = [await built, await new PoorNetwork(api.url).start()];
    networks.push(network);
    const wx = new WxStandIn(api.wechat, network.url);
    const store = { getItem: wx.getStorageSync, setItem: wx.setStorageSync };
    /** The pauses that the SDK asked for, in milliseconds. They are cut short. */
    const pauses: number[] = [];
    const launch = (globals = {}) =>
      bareRequire(folder, {
        setTimeout: (wake, pause) => (pauses.push(pause), setTimeout(wake, 5)),
        ...(platform === 'wx' ? { wx } : { fetch, FormData, AbortSignal }),
        ...globals,
      });
    /** Starts the app again. Only its storage is as before. */
    const restart = (changes = {}) =>
      launch()('uclcssa-sdk').createClient({
        ...{ baseUrl: network.url, ...(platform === 'fetch' && { store }) },
        ...{ ...options, ...changes },
      });
    return { sdk: restart(), wx, network, pauses, restart, launch, folder };
  };
}

/** The code that a call fails with. */
export const outcomeOf = (call: Promise<unknown>) =>
  call.then(
    () => 'done',
    (error) => error.code ?? error,
  );
