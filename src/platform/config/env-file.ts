import { readFileSync } from 'node:fs';
import { errorCode, errorMessage, OperatorError } from '../errors/operator-error';
import { markedEncoding } from '../text/encodings';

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

/** Node's own parser silently cuts a password at "#", and loses the lines after a stray word or quote. */
export function parseEnvFile(bytes: Buffer): Environment {
  const entries = decode(bytes)
    .split(/\r\n|\r|\n/)
    .map((line) => line.trim())
    .flatMap((line, index): [string, string][] => {
      if (!line || line.startsWith('#')) return [];
      const [, name, rest = ''] = /^(?:export\s+)?(\w+)\s*=(.*)$/s.exec(line) ?? [];
      if (!name) throw new Error(`line ${index + 1} is not NAME=value.`);
      const value = unquote(rest);
      if (value === undefined)
        throw new Error(`line ${index + 1} needs a pair of straight quotes around all of ${name}'s value.`);
      return [[name, value]];
    });
  return Object.fromEntries(entries);
}

/** As in a shell, "#" starts a comment only after a space. Nothing is escaped or expanded. */
function unquote(text: string): string | undefined {
  if (!/^\s*["'`“”‘’]/.test(text)) return text.replace(/\s#.*/s, '').trim();
  return /^\s*(["'`])(.*?)\1(?:\s+#.*)?$/s.exec(text)?.[2];
}

/** Notepad and PowerShell write byte-order marks, and the latter UTF-16. */
function decode(bytes: Buffer): string {
  const encoding = markedEncoding(bytes) ?? 'utf-8';
  try {
    if (encoding !== 'utf-8' || !bytes.includes(0))
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Reported below.
  }
  throw new Error('save it as UTF-8.');
}
