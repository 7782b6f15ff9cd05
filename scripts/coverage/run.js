// Runs `npm test` with counters in the sources, and prints the share of statements that ran.
// Arguments go to Vitest.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { COUNTS, countStatements, isSource, ROOT } from './instrument.js';

const LEAST_IN_ALL = 80;
const LEAST_IN_A_FOLDER = 40;

const node = (args, env) =>
  spawnSync(process.execPath, args, {
    cwd: ROOT,
    stdio: 'inherit',
    env: { ...process.env, ...env },
  });

function runTests() {
  rmSync(COUNTS, { recursive: true, force: true });
  mkdirSync(COUNTS, { recursive: true });
  const vitest = [
    'node_modules/vitest/vitest.mjs',
    'run',
    '-c',
    'scripts/coverage/vitest.config.js',
  ];
  const tests = node([...vitest, ...process.argv.slice(2)], { FN_MACRO_COVERAGE: '1' });
  // Leave no counters in `dist`.
  const build = node(['scripts/build.js']);
  return tests.status === 0 && build.status === 0;
}

/** For each source, the ids of the statements that ran in any process. */
function readCounts() {
  const ran = new Map();
  for (const name of readdirSync(COUNTS)) {
    for (const [source, counts] of JSON.parse(readFileSync(join(COUNTS, name), 'utf8'))) {
      const ids = Object.keys(counts).filter(id => counts[id] > 0);
      ran.set(source, new Set([...(ran.get(source) ?? []), ...ids]));
    }
  }
  return ran;
}

/** `src` and each folder in it, at any depth. A source that no test loads counts too. */
function sumByFolder(ran) {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true })
    .map(path => `src/${path.replaceAll('\\', '/')}`)
    .filter(isSource);
  const folders = {};
  for (const source of sources) {
    const statements = countStatements(source);
    for (const { index } of source.matchAll('/')) {
      const sum = (folders[source.slice(0, index)] ??= { ran: 0, statements: 0 });
      sum.ran += ran.get(source)?.size ?? 0;
      sum.statements += statements;
    }
  }
  return folders;
}

if (!runTests()) process.exitCode = 1;

const folders = sumByFolder(readCounts());
for (const folder of Object.keys(folders).sort()) {
  const { ran, statements } = folders[folder];
  const percent = (100 * ran) / statements;
  const least = folder === 'src' ? LEAST_IN_ALL : LEAST_IN_A_FOLDER;
  const row = `${folder.padEnd(30)} ${percent.toFixed(1).padStart(5)}%  ${ran} of ${statements}`;
  console.log(percent < least ? `${row}, which is under ${least}%` : row);
  if (percent < least) process.exitCode = 1;
}
