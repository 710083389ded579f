import { closeSync, mkdtempSync, openSync, rmSync, symlinkSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

// A socket's whole path must fit in about 100 bytes.
const LONGEST_FOLDER = 80;

export interface SocketFolder {
  readonly path: string;
  close(): void;
}

/** A name for `folder` that is short enough to reach a Unix socket inside it. */
export function openSocketFolder(folder: string): SocketFolder {
  if (Buffer.byteLength(folder) <= LONGEST_FOLDER) return { path: folder, close: () => undefined };
  if (process.platform === 'linux') {
    const descriptor = openSync(folder, 'r');
    return { path: `/proc/${process.pid}/fd/${descriptor}`, close: () => closeSync(descriptor) };
  }
  const holder = mkdtempSync(join(tmpdir(), 'uclcssa-'));
  symlinkSync(folder, join(holder, 'd'));
  return { path: join(holder, 'd'), close: () => rmSync(holder, { recursive: true }) };
}

export function isListening(socket: string): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = connect(socket, () => {
      probe.destroy();
      resolve(true);
    }).on('error', () => resolve(false));
  });
}
