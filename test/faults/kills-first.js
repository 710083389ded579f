const { default: Sequencer } = require('@jest/test-sequencer');

/** The 20 restarts follow one another, so they must not start last, as Jest would have the smallest file do. */
module.exports = class extends Sequencer {
  sort(files) {
    const rank = ({ path }) => (path.endsWith('kills.spec.ts') ? 0 : 1);
    return super.sort(files).sort((a, b) => rank(a) - rank(b));
  }
};
