import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { createServer, type Server } from 'node:net';
import { join } from 'node:path';
import { errorCode, errorMessage, OperatorError } from '../../errors/operator-error';
import { isListening, openSocketFolder } from './socket-folder';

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
  rmSync(socket, { force: true });
  return listen(socket);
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
