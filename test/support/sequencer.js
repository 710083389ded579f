const { readdirSync, statSync } = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { default: Sequencer } = require('@jest/test-sequencer');

const isIndex = (path) => basename(path) === 'index.ts';

function sizeOf(path) {
  const files = isIndex(path) ? readdirSync(dirname(path)) : [basename(path)];
  return files.reduce((sum, file) => sum + statSync(join(dirname(path), file)).size, 0);
}

/** Leaves out the suites that a chosen `index.ts` gathers, and starts with the largest so that none runs alone at the end. */
module.exports = class extends Sequencer {
  sort(tests) {
    const gathered = tests.filter(({ path }) => isIndex(path)).map(({ path }) => dirname(path));
    return tests
      .filter(({ path }) => isIndex(path) || !gathered.includes(dirname(path)))
      .sort((a, b) => sizeOf(b.path) - sizeOf(a.path));
  }
};
