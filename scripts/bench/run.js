// `node scripts/bench/run.js [name...]` runs the benchmarks against the packed package.
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { cpus } from 'node:os';
import { packInto } from '../../test/support/pack.js';
import { here } from './scratch.js';

const ALL = [
  'babel',
  'transform',
  'vite',
  'types',
  'false-errors',
  'mirror',
  'workspace',
  'growth',
  'in-place',
  'eslint',
];

packInto(here('node_modules'));
// Otherwise it would load the other versions of its dependencies that Babel and ESLint bring along.
symlinkSync(here('../../node_modules'), here('node_modules/fn.macro/node_modules'), 'junction');
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : ALL) {
  // A process each, so that one's heap and compiled code do not colour the next.
  execFileSync(process.execPath, ['--expose-gc', here(`${name}.js`)], { stdio: 'inherit' });
}
