import { join } from 'node:path';
import { scratchFolder } from '../support/resources';
import { Program, PROJECT } from './processes';

export const MAIN = join(PROJECT, 'dist/src/main.js');

export const begin = (settings, ...args: string[]) =>
  new Program(process.execPath, [MAIN, ...args], {
    cwd: scratchFolder(),
    env: { PATH: process.env.PATH, ...settings },
  });

/** Runs a command of the build to its end, and checks that it printed no stack. */
export async function run(settings, ...args: string[]) {
  const program = begin(settings, ...args);
  const code = await program.exitCode;
  expect(program.output).not.toMatch(/^\s+at /m);
  return { code, output: program.output };
}

export const succeeded = (text: string) => ({ code: 0, output: expect.stringContaining(text) });
export const refused = (text: string) => ({ code: 1, output: expect.stringContaining(text) });
