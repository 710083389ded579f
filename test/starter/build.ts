import { copyFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { compile, SDK } from '../support/sdk-steps';

export const STARTER = join(SDK, 'example');

/** WeChat publishes its compilers for macOS, Windows and x64 Linux only. */
export const describeWithCompiler =
  process.platform === 'linux' && process.arch !== 'x64' ? describe.skip : describe;

let built: Promise<{ sdk: string; root: string }>;

/** The starter as the developer tools see it, once WeUI is installed and the TypeScript is compiled. */
export function build() {
  return (built ??= Promise.all([compile(SDK), compile(STARTER)]).then(([sdk, root]) => {
    const filter = (path) => !/\.ts$|node_modules$|miniprogram_npm$/.test(path);
    cpSync(STARTER, root, { recursive: true, filter });
    copyFileSync(require.resolve('weui-wxss/dist/style/weui.wxss'), join(root, 'weui.wxss'));
    return { sdk, root };
  }));
}
