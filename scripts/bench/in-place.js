// What `fn-macro run --in-place` adds to a command's start, and to real builds.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { ANGULAR, NEST_WITH_JEST, RELEASED_BEFORE } from '../../test/hosts/cli/starters.js';
import { difference, heading, mean, ratio, sample } from './measure.js';
import { here, writeProject } from './scratch.js';
import { application } from './sources.js';

const CLI = here('node_modules/fn.macro/dist/cli/main.js');
const IN_PLACE = [CLI, 'run', '--in-place'];
const MODULES = 100;

async function measureStart(label, modules, script, atMost) {
  const cwd = writeProject(`in-place-${modules}`, {
    ...application('macro', 'typical', modules),
    'main.cjs': script,
  });
  // Node 20 parses these certificates at every start, which takes longer than all the rest.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const node = (...args) => execFileSync(process.execPath, args, { cwd, env });
  const { alone, inPlace } = await sample(
    {
      alone: () => node('main.cjs'),
      inPlace: () => node(...IN_PLACE, process.execPath, 'main.cjs'),
    },
    { rounds: 30 },
  );
  const { added, error } = difference(inPlace, alone);
  const verdict = atMost ? `  at most ${atMost}: ${added <= atMost ? 'met' : 'MISSED'}` : '';
  ratio(label, mean(inPlace), mean(alone));
  console.log(`    adds ${added.toFixed(0)} ± ${error.toFixed(0)} ms${verdict}`);
  // Other work on the machine disturbs these the least.
  const least = Math.min(...inPlace) - Math.min(...alone);
  console.log(`    adds ${least.toFixed(0)} ms between the fastest runs`);
}

heading('`run --in-place node main.cjs`, against `node main.cjs`');
await measureStart('an empty script, 10 modules', 10, '', 100);
await measureStart('an empty script, 10,000 modules', 10_000, '', 100);
await measureStart(
  'a script that reads one module with calls',
  10,
  "require('fs').readFileSync('src/m0.ts');",
);

// Angular needs a newer Node than we do.
const NODE_24 = execFileSync(
  here('../../test/support/with-node-24.sh'),
  ['node', '--print', 'process.execPath'],
  { encoding: 'utf8' },
).trim();

function run(cwd, command, ...args) {
  const env = {
    ...process.env,
    PATH: [join(cwd, 'node_modules/.bin'), dirname(NODE_24), process.env.PATH].join(delimiter),
    npm_config_before: RELEASED_BEFORE,
    NG_CLI_ANALYTICS: 'false',
    // Angular then keeps no cache, so every build does all the work.
    CI: 'true',
  };
  execFileSync(command, args, { cwd, env, stdio: 'pipe', encoding: 'utf8' });
}

// Outside the repository, so that the apps see only their own packages.
const temporary = mkdtempSync(join(tmpdir(), 'bench-'));
process.on('exit', () => rmSync(temporary, { recursive: true, force: true }));

/** Installs an official starter, whose entry also imports `src/modules`. */
function install(name, { create }) {
  const parent = join(temporary, name);
  mkdirSync(parent);
  run(parent, 'npx', '--yes', '--prefer-offline', ...create);
  const app = join(parent, 'app');
  run(app, 'npm', 'install', '--prefer-offline', '--no-audit', here('node_modules/fn.macro.tgz'));
  const entry = join(app, 'src/main.ts');
  writeFileSync(entry, `import './modules/main';\n${readFileSync(entry, 'utf8')}`);
  return app;
}

/** Replaces `src/modules`, and removes what the last build left. */
function prepare(app, style) {
  const leftovers = readdirSync(app).filter(name => name.endsWith('.tsbuildinfo'));
  for (const name of ['src/modules', 'dist', ...leftovers])
    rmSync(join(app, name), { recursive: true, force: true });
  mkdirSync(join(app, 'src/modules'));
  for (const [file, text] of Object.entries(application(style, 'typical', MODULES)))
    if (file.startsWith('src/')) writeFileSync(join(app, file.replace('src', 'src/modules')), text);
}

for (const [name, starter, command] of [
  ['Nest', NEST_WITH_JEST, ['nest', 'build']],
  ['Angular', ANGULAR, ['ng', 'build']],
]) {
  heading(`\`${command.join(' ')}\` in place, against hand-written arrows, on Node 24`);
  const app = install(name, starter);
  const { arrow, macro } = await sample(
    { arrow: () => run(app, ...command), macro: () => run(app, 'node', ...IN_PLACE, ...command) },
    { rounds: 10, warmUps: 1, before: style => prepare(app, style) },
  );
  ratio(`the starter and ${MODULES} modules with 10 calls each`, mean(macro), mean(arrow), {
    atMost: 1.1,
  });
  console.log(`    ± ${(difference(macro, arrow).error / mean(arrow)).toFixed(2)}`);
}
