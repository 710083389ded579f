import { parseArgs } from 'node:util';
import { Lab } from './harness/lab.js';
import { hardware } from './harness/report.js';
import type { Options, Scenario } from './harness/scenario.js';
import { avatar } from './scenarios/avatar.js';
import { clientCredentials } from './scenarios/client-credentials.js';
import { decisions } from './scenarios/decisions.js';
import { fair } from './scenarios/fair.js';
import { feed } from './scenarios/feed.js';
import { finding } from './scenarios/finding.js';
import { importList } from './scenarios/import.js';
import { partnerReads } from './scenarios/partner-reads.js';
import { password } from './scenarios/password.js';
import { read } from './scenarios/read.js';
import { restart } from './scenarios/restart.js';
import { scale } from './scenarios/scale.js';
import { soak } from './scenarios/soak.js';
import { timetable } from './scenarios/timetable.js';
import { wechat } from './scenarios/wechat.js';

const BY_DEFAULT = {
  read,
  password,
  wechat,
  'client-credentials': clientCredentials,
  'partner-reads': partnerReads,
  scale,
  restart,
  avatar,
  timetable,
  feed,
  import: importList,
  decisions,
  finding,
  fair,
};
const SCENARIOS = new Map<string, Scenario>(Object.entries({ ...BY_DEFAULT, soak }));
const USAGE = `Usage: npm run bench -- [${[...SCENARIOS.keys()].join('|')}]...
  [--rounds 5] [--seconds 4] [--minutes 10] [--skip-million] [--students 2000,20000]`;

function readArguments(): { chosen: [string, Scenario][]; options: Options } {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      rounds: { type: 'string', default: '5' },
      seconds: { type: 'string', default: '4' },
      minutes: { type: 'string', default: '10' },
      students: { type: 'string', default: '2000' },
      'skip-million': { type: 'boolean', default: false },
    },
  });
  const unknown = positionals.find((name) => !SCENARIOS.has(name));
  if (unknown !== undefined) throw new Error(`There is no scenario "${unknown}".`);
  const names = positionals.length > 0 ? positionals : Object.keys(BY_DEFAULT);
  return {
    chosen: [...SCENARIOS].filter(([name]) => names.includes(name)),
    options: {
      rounds: count('rounds', values.rounds),
      seconds: count('seconds', values.seconds),
      minutes: count('minutes', values.minutes),
      students: [...new Set(values.students.split(','))].map((size) => count('students', size)),
      skipMillion: values['skip-million'],
    },
  };
}

function count(option: string, value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new Error(`--${option} must be a whole number, 1 or more.`);
  return Number(value);
}

function argumentsOrExit(): ReturnType<typeof readArguments> {
  try {
    return readArguments();
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

const { chosen, options } = argumentsOrExit();
console.log(hardware());
for (const [name, scenario] of chosen) {
  const lab = new Lab();
  const interrupt = (): void => void lab.close().finally(() => process.exit(130));
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    console.log(`\n## ${name}\n`);
    console.log(await scenario(lab, options));
  } finally {
    await lab.close();
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}
