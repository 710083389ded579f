import { readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { errorCode, errorMessage, OperatorError } from '../errors/operator-error';

export type Environment = Readonly<Record<string, string | undefined>>;

/** The process's environment, over what the file sets. */
export function loadEnvironment(path = '.env'): Environment {
  try {
    return { ...parseEnvFile(readFileSync(path)), ...process.env };
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return process.env;
    throw new OperatorError(`Cannot read ${path}: ${errorMessage(error)}`);
  }
}

export function parseEnvFile(bytes: Buffer): Environment {
  const lines = decode(bytes).split(/\r\n|\r|\n/);
  // Node's parser glues a line without "=" onto the next name, which would lose a setting silently.
  const stray = lines.findIndex((line) => !/^\s*(?:#|$|(?:export\s+)?\w+\s*=)/.test(line));
  if (stray >= 0) throw new Error(`line ${stray + 1} is not NAME=value.`);
  return parseEnv(lines.map((line) => line.trim()).join('\n')) as Environment;
}

/** Notepad and PowerShell write byte-order marks, and the latter UTF-16. */
function decode(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[mark] ?? 'utf-8';
  try {
    if (encoding !== 'utf-8' || !bytes.includes(0))
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Reported below.
  }
  throw new Error('save it as UTF-8.');
}
