// Jest compiles nothing for a worker thread, so `npm test` preloads this, and a thread can run the server's source.
const { createHash } = require('node:crypto');
const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { isMainThread, threadId } = require('node:worker_threads');

/** Kept for the run, because loading the compiler takes longer than any thread's work. */
function compiled(fileName) {
  const source = readFileSync(fileName, 'utf8');
  const cached = join(process.env.TEST_FOLDER, createHash('sha256').update(source).digest('hex'));
  if (!existsSync(cached)) {
    const compilerOptions = { module: 'commonjs', target: 'es2023', esModuleInterop: true };
    const { outputText } = require('typescript').transpileModule(source, { fileName, compilerOptions });
    const draft = `${cached}.${process.pid}.${threadId}`;
    writeFileSync(draft, outputText);
    renameSync(draft, cached);
  }
  return readFileSync(cached, 'utf8');
}

if (!isMainThread) require.extensions['.ts'] = (module, file) => module._compile(compiled(file), file);
