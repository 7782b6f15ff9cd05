// Adds Istanbul's counters to the sources. The tests run them both directly and from the packed
// package, in many processes, and counters in the sources are the same in all of them.
import { readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createInstrumenter } from 'istanbul-lib-instrument';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** Each process leaves its counts here. */
export const COUNTS = join(ROOT, '.tmp/coverage');

const instrumenter = createInstrumenter({
  esModules: true,
  autoWrap: true,
  compact: false,
  parserPlugins: ['typescript'],
  coverageGlobalScope: 'globalThis',
  coverageGlobalScopeFunc: false,
});

/** This is copied into each source, so it uses nothing around it. */
function saveCountsOnExit(folder) {
  if (globalThis.saveCounts) return;
  const { writeFileSync } = process.getBuiltinModule('node:fs');
  globalThis.saveCounts = () => {
    const counts = Object.values(globalThis.__coverage__ ?? {}).map(({ path, s }) => [path, s]);
    writeFileSync(`${folder}/${crypto.randomUUID()}.json`, JSON.stringify(counts));
  };
  process.on('exit', globalThis.saveCounts);
}

const nameOf = path => relative(ROOT, resolve(ROOT, path)).replaceAll('\\', '/');

export const isSource = path => /^src\/.*(?<!\.d)\.c?ts$/.test(nameOf(path));

export function instrument(path) {
  const name = nameOf(path);
  const code = instrumenter.instrumentSync(readFileSync(join(ROOT, name), 'utf8'), name);
  // First, since a module may throw as it loads. Only a `#!` line must come before it.
  const saver = `(${saveCountsOnExit})(${JSON.stringify(COUNTS)});\n`;
  return code.replace(/^(?:#!.*\n)?/, shebang => shebang + saver);
}

export function countStatements(path) {
  instrument(path);
  return Object.keys(instrumenter.lastFileCoverage().s).length;
}

/** For Rolldown and Vitest. */
export const plugin = {
  name: 'coverage',
  enforce: 'pre',
  load: id => (isSource(id) ? instrument(id) : undefined),
};
