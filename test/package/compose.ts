import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { scratchFolder } from '../support/resources';
import { PROJECT } from '../system/processes';
import { run, SHELL } from './commands';

/** The services as Compose reads them, once these blanks of .env.example are filled in. It needs no engine. */
export async function composeServices(answers: Record<string, string>) {
  const cwd = join(scratchFolder(), 'docker');
  cpSync(join(PROJECT, 'docker/compose.yaml'), join(cwd, 'compose.yaml'));
  const example = readFileSync(join(PROJECT, 'docker/.env.example'), 'utf8');
  const filled = example.replace(/^(\w+)=$/gm, (blank, name) => blank + (answers[name] ?? ''));
  writeFileSync(join(cwd, '.env'), filled);
  return parse(await run('docker-compose', ['config'], { cwd, env: { PATH: SHELL.PATH } })).services;
}
