// How the commands that rewrite a file grow with the number of calls in it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { heading, race, ratio } from './measure.js';
import { here } from './scratch.js';
import { dense } from './sources.js';

const CLI = here('node_modules/fn.macro/dist/cli/main.js');
const COUNTS = [500, 5000, 50_000];
const fix = text => text.replaceAll('const', 'let').replaceAll(';\n', '; // fixed\n');
const FIXER = `fs.writeFileSync('a.js', (${fix})(fs.readFileSync('a.js', 'utf8')))`;

// It also takes the mirrors and the trash.
const temporary = mkdtempSync(join(tmpdir(), 'bench-'));
Object.assign(process.env, { TMPDIR: temporary, XDG_STATE_HOME: temporary });
process.on('exit', () => rmSync(temporary, { recursive: true, force: true }));
const cwd = mkdtempSync(join(temporary, 'project-'));
const file = join(cwd, 'a.js');
writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');

const hasArrows = (text, count) => text.split('=>').length === count + 1 && !text.includes('fn');
const isFixed = (text, count) => text === dense('macro', count).replace(/(?<=\n)[^]*/, fix);

for (const [label, args, isRight] of [
  ['remove', ['remove', '--yes'], hasArrows],
  ['expand --write', ['expand', '--write', 'a.js'], hasArrows],
  ['run, with a fix to every line', ['run', 'node', '-e', FIXER], isFixed],
]) {
  const task = count => () => {
    execFileSync(process.execPath, [CLI, ...args], { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
    if (!isRight(readFileSync(file, 'utf8'), count))
      throw new Error(`${label} wrote the wrong text`);
  };
  const times = await race(Object.fromEntries(COUNTS.map(count => [count, task(count)])), {
    rounds: 3,
    warmUps: 0,
    before: count => writeFileSync(file, dense('macro', Number(count))),
  });
  heading(`fn-macro ${label}: ten times the calls in one file`);
  ratio('5,000 calls against 500', times[5000], times[500], { atMost: 12 });
  ratio('50,000 calls against 5,000', times[50_000], times[5000], { atMost: 12 });
}
