import { once } from 'node:events';
import { mkdirSync, rmSync, statSync } from 'node:fs';
import { createServer, type Server } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, errorMessage, OperatorError } from '../../errors/operator-error';
import { SECOND } from '../../time';
import { isListening, openSocketFolder } from './socket-folder';

const LONGEST_TAKEOVER = 5 * SECOND;

export interface FolderLock {
  release(): Promise<void>;
}

/**
 * Claims a folder for this process, or returns null if a live process has it. The lock is a listening
 * socket: unlike a pid file, it cannot seem held after a crash or a reboot.
 */
export async function lockFolder(folder: string): Promise<FolderLock | null> {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const alias = openSocketFolder(folder);
    const server = await claim(join(alias.path, 'server.lock'));
    if (!server) {
      alias.close();
      return null;
    }
    return {
      release: async () => {
        await once(server.close(), 'close');
        alias.close();
      },
    };
  } catch (error) {
    throw new OperatorError(`Cannot use DATA_DIR (${folder}): ${errorMessage(error)}`);
  }
}

async function claim(socket: string): Promise<Server | null> {
  const server = await listen(socket);
  if (server || (await isListening(socket))) return server;

  // A crash left the socket behind. One process at a time replaces it, or two could each remove the other's.
  const turn = `${socket}.takeover`;
  if (!tryMkdir(turn)) {
    const since = statSync(turn, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - since) > LONGEST_TAKEOVER) rmSync(turn, { recursive: true, force: true });
    await sleep(50);
    return claim(socket);
  }
  try {
    if (await isListening(socket)) return null;
    rmSync(socket, { force: true });
    return await listen(socket);
  } finally {
    rmSync(turn, { recursive: true, force: true });
  }
}

function tryMkdir(path: string): boolean {
  try {
    mkdirSync(path);
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}

async function listen(socket: string): Promise<Server | null> {
  const server = createServer((probe) => probe.destroy()).listen(socket);
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    if (errorCode(error) === 'EADDRINUSE') return null;
    throw error;
  }
}
