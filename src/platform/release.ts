import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

// The build lies one folder deeper than the source.
const file = ['../..', '../../..'].map((root) => join(__dirname, root, 'package.json')).find(existsSync)!;

export const RELEASE = JSON.parse(readFileSync(file, 'utf8')) as Record<'version' | 'description', string>;
