// What one package's `run tsc` costs in a large workspace, all of which is mirrored.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { heading, race, ratio } from './measure.js';
import { here, writeProject } from './scratch.js';
import { application } from './sources.js';

const CLI = here('node_modules/fn.macro/dist/cli/main.js');
const PACKAGES = 200;
const MODULES = 20;
const compilerOptions = {
  strict: true,
  module: 'nodenext',
  types: [],
  skipLibCheck: true,
  rootDir: 'src',
  outDir: 'dist',
};

const temporary = mkdtempSync(join(tmpdir(), 'bench-'));
Object.assign(process.env, { TMPDIR: temporary, XDG_STATE_HOME: temporary });
process.on('exit', () => rmSync(temporary, { recursive: true, force: true }));

/** Returns the folder of its first package. */
function writeWorkspace(style, count, typescript) {
  const names = Array.from({ length: count }, (_, n) => `p${n}`);
  const filesOf = name =>
    Object.entries({
      ...application(style, 'typical', MODULES),
      'package.json': JSON.stringify({ name, type: 'module' }),
      'tsconfig.json': JSON.stringify({ compilerOptions }),
    }).map(([file, text]) => [`packages/${name}/${file}`, text]);
  const dir = writeProject(`workspace-${style}-${count}-${typescript}`, {
    'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
    ...Object.fromEntries(names.flatMap(filesOf)),
  });
  mkdirSync(join(dir, 'node_modules/.bin'), { recursive: true });
  symlinkSync('../typescript/bin/tsc', join(dir, 'node_modules/.bin/tsc'));
  symlinkSync(here(`node_modules/${typescript}`), join(dir, 'node_modules/typescript'));
  for (const name of names) symlinkSync(`../packages/${name}`, join(dir, 'node_modules', name));
  return join(dir, 'packages/p0');
}

for (const [version, typescript] of Object.entries({ '6.0': 'typescript', 7.1: 'typescript-7' })) {
  const folders = {
    large: writeWorkspace('macro', PACKAGES, typescript),
    alone: writeWorkspace('macro', 1, typescript),
    twin: writeWorkspace('arrow', 1, typescript),
  };
  const node =
    (cwd, ...args) =>
    () =>
      execFileSync(process.execPath, args, { cwd });
  const tasks = {
    large: node(folders.large, CLI, 'run', 'tsc'),
    alone: node(folders.alone, CLI, 'run', 'tsc'),
    twin: node(folders.twin, '../../node_modules/typescript/bin/tsc'),
  };
  const first = await race(tasks, { rounds: 1, warmUps: 0 });
  const later = await race(tasks, {
    rounds: 7,
    warmUps: 1,
    before: name => appendFileSync(join(folders[name], 'src/m0.ts'), '\n'),
  });
  heading(`fn-macro run tsc ${version} in one of ${PACKAGES} packages, each of ${MODULES} modules`);
  for (const [step, times] of Object.entries({ first, 'one changed': later })) {
    ratio(`${step}: against plain tsc on arrows`, times.large, times.twin);
    ratio(`${step}: against a workspace of one`, times.large, times.alone);
  }
}
