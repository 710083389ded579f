import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { delimiter, join, posix, relative } from 'node:path';
import dockerignore from '@balena/dockerignore';
import { DockerfileParser } from 'dockerfile-ast';
import { PROJECT } from '../system/processes';
import { run, SHELL } from './commands';

// PostgreSQL wants a user with a name, and every system has this one.
const idOfDaemon = (flag) => Number(execFileSync('id', [flag, 'daemon']));

/** Stands in for the base image's `node` user. */
export const ORDINARY_USER =
  process.getuid!() === 0
    ? { uid: idOfDaemon('-u'), gid: idOfDaemon('-g') }
    : { uid: process.getuid!(), gid: process.getgid!() };

export const isInContext = (path: string) =>
  !dockerignore()
    .add(readFileSync(join(PROJECT, '.dockerignore'), 'utf8'))
    .ignores(path);

/** One stage of the Dockerfile, with a folder in place of its file system. */
export class Stage {
  workdir = '/';
  env: Record<string, string>;
  user: { uid?: number; gid?: number } = {};
  /** Of its RUN lines. */
  output = '';
  entrypoint: string[] = [];
  command: string[] = [];
  healthCheck: string[] = [];

  constructor(
    readonly base: string,
    readonly root: string,
    nodeFolder: string,
  ) {
    this.env = { PATH: nodeFolder + delimiter + SHELL.PATH };
  }

  /** Where a path of the image is on this machine. */
  path(inImage = '.') {
    return join(this.root, posix.resolve(this.workdir, inImage));
  }

  set(name: string, value: string) {
    const moved = value.startsWith('/') ? this.root + value : value;
    this.env[name] = moved.replace(/\$(\w+)/g, (_, other) => this.env[other] ?? '');
  }

  async run(line: string) {
    if (/[\s=>'"]\//.test(line)) throw new Error(`Outside Docker, this would leave its folder: ${line}`);
    const script = line.replaceAll('node:node', `${ORDINARY_USER.uid}:${ORDINARY_USER.gid}`);
    const options = { cwd: this.path(), env: { ...SHELL, ...this.env }, ...this.user };
    this.output += await run('sh', ['-c', script], options);
  }

  async copy(sources: string[], target: string) {
    for (const source of sources) {
      const isFolder = statSync(source).isDirectory();
      if (isFolder || target.endsWith('/')) mkdirSync(this.path(target), { recursive: true });
      // Hard links, since node_modules is large.
      await run('cp', ['-RPl', isFolder ? `${source}/.` : source, this.path(target)]);
    }
  }
}

/** Follows docker/Dockerfile line by line. The last stage, if it has no name, is `final`. */
export async function buildStages(folder: string, nodeFolder: string) {
  const context = join(folder, 'context');
  cpSync(PROJECT, context, {
    recursive: true,
    filter: (path) => path === PROJECT || isInContext(relative(PROJECT, path)),
  });

  const stages: Record<string, Stage> = {};
  let stage!: Stage;
  const dockerfile = DockerfileParser.parse(readFileSync(join(PROJECT, 'docker/Dockerfile'), 'utf8'));
  for (const line of dockerfile.getInstructions() as any[]) {
    const words: string[] = line.getArguments().map((argument) => argument.getValue());
    const execForm = (from = 0) => JSON.parse(words.slice(from).join(' '));
    const actions = {
      FROM() {
        const name = line.getBuildStage() ?? 'final';
        stage = stages[name] = new Stage(line.getImage(), join(folder, name), nodeFolder);
      },
      WORKDIR() {
        stage.workdir = posix.resolve(stage.workdir, words[0]!);
        mkdirSync(stage.path(), { recursive: true });
      },
      COPY() {
        const from = line.getFromFlag()?.getValue();
        if (line.getFlags().length > (from ? 1 : 0)) throw new Error('Only --from is understood on COPY');
        const sources = words.slice(0, -1).map((path) => join(from ? stages[from]!.root : context, path));
        return stage.copy(sources, words.at(-1)!);
      },
      RUN: () => stage.run(words.join(' ')),
      ENV: () => line.getProperties().forEach((item) => stage.set(item.getName(), item.getValue())),
      USER: () => (stage.user = { node: ORDINARY_USER }[words[0]!] ?? {}),
      HEALTHCHECK: () => (stage.healthCheck = execForm(1)),
      ENTRYPOINT: () => (stage.entrypoint = execForm()),
      CMD: () => (stage.command = execForm()),
      // These two only inform Docker.
      EXPOSE() {},
      VOLUME() {},
    };
    if (!(line.getKeyword() in actions)) throw new Error(`${line.getKeyword()} is not understood`);
    await actions[line.getKeyword()]();
  }
  return stages;
}
