import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { startLanguageServer, startTsserver } from '../../test/editors/clients.js';
import { heading, race, ratio } from './measure.js';
import { here, writeProject } from './scratch.js';
import { application } from './sources.js';

const CLI = here('node_modules/fn.macro/dist/cli/main.js');
const TSC = 'node_modules/typescript/bin/tsc';
const FILE = 'src/m0.ts';

function project(style, kind, typescript, modules = 1000) {
  const plugins = style === 'macro' ? [{ name: 'fn.macro/typescript' }] : [];
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    types: [],
    skipLibCheck: true,
    plugins,
  };
  const files = {
    ...application(style, kind, modules),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  };
  const dir = writeProject(`${typescript}-${style}-${kind}-${modules}`, files);
  mkdirSync(join(dir, 'node_modules/.bin'), { recursive: true });
  symlinkSync('../typescript/bin/tsc', join(dir, 'node_modules/.bin/tsc'));
  symlinkSync(here(`node_modules/${typescript}`), join(dir, 'node_modules/typescript'));
  return dir;
}

/** Opens a file, and gives a task that types a space into it and hovers on a parameter. */
async function hoverAfterEdit(editor, dir) {
  const text = readFileSync(join(dir, FILE), 'utf8');
  const before = text.slice(0, text.indexOf('$.id')).split('\n');
  const place = { file: FILE, line: before.length - 1, character: before.at(-1).length };
  const end = { line: place.line + 1, character: 1 };
  await editor.open(FILE, text);
  return async () => {
    await editor.change({ file: FILE, range: { start: end, end }, newText: ' ' });
    const shown = await editor.hover(place);
    if (!shown.includes('$: Row')) throw new Error(`The hover shows ${shown}`);
  };
}

/** Opens the file that imports every module, and gives a task that hovers on an inferred type. */
async function hoverInMain(editor, dir) {
  const file = 'src/main.ts';
  const text = `${readFileSync(join(dir, file), 'utf8')}\nm999.m999f0;`;
  await editor.open(file, text);
  return async () => {
    const shown = await editor.hover({ file, line: text.split('\n').length - 1, character: 5 });
    if (!shown.includes('found: number[]')) throw new Error(`The hover shows ${shown}`);
  };
}

/** Gives a task that changes the first `count` modules, as a checkout or a save would. */
function changing(dir, count) {
  return () => {
    for (let n = 0; n < count; n++) appendFileSync(join(dir, `src/m${n}.ts`), '\n');
  };
}

const node =
  (cwd, ...args) =>
  () =>
    execFileSync(process.execPath, args, { cwd, stdio: 'inherit' });

/** Both sides get the same changes, which are not timed. */
async function compare(dirs, changed, label, targets, rounds) {
  const tasks = {
    check: node(dirs.ours, CLI, 'check'),
    run: node(dirs.ours, CLI, 'run', 'tsc', '--noEmit'),
    twin: node(dirs.twin, TSC, '--noEmit'),
  };
  if (!targets.run) delete tasks.run;
  const before = () => Object.values(dirs).forEach(dir => changing(dir, changed)());
  const { twin, ...ours } = await race(tasks, { rounds, warmUps: 1, before });
  for (const [name, time] of Object.entries(ours))
    ratio(`${name} / tsc on the twin, ${label}`, time, twin, targets[name]);
}

const pairOf = (kind, typescript, modules) => ({
  ours: project('macro', kind, typescript, modules),
  twin: project('arrow', kind, typescript, modules),
});

for (const [version, typescript] of [
  ['6.0', 'typescript'],
  ['7.1', 'typescript-7'],
]) {
  heading(`TypeScript ${version}, 1,000 files with 10 calls each`);
  let dirs;
  for (const kind of ['dense', 'typical']) {
    dirs = pairOf(kind, typescript);
    if (version === '6.0')
      await compare(dirs, 1000, `all ${kind} files changed`, { check: { atMost: 1.25 } }, 5);
    else {
      await compare(
        dirs,
        1000,
        `all ${kind} files changed`,
        { check: { atMost: 1.7 }, run: {} },
        12,
      );
      await compare(dirs, 1, `one ${kind} file changed`, { check: { atMost: 1.25 }, run: {} }, 12);
    }
  }

  const servers = { ours: [CLI, 'lsp', '--stdio'], twin: [TSC, '--lsp', '--stdio'] };
  const start = side =>
    version === '7.1' ? startLanguageServer(dirs[side], servers[side]) : startTsserver(dirs[side]);

  const firstHovers = [
    ['start to first hover / in the twin', hoverAfterEdit, version === '7.1' ? { atMost: 3 } : {}],
    ['the same in a file that imports every module', hoverInMain, {}],
  ];
  for (const [label, prepare, target] of firstHovers) {
    const task = side => async () => {
      const editor = await start(side);
      const hover = await prepare(editor, dirs[side]);
      await hover();
      editor.stop();
    };
    const first = await race({ ours: task('ours'), twin: task('twin') }, { rounds: 5, warmUps: 1 });
    ratio(label, first.ours, first.twin, target);
  }

  const [editors, tasks] = [[], {}];
  for (const [side, dir] of Object.entries(dirs)) {
    const editor = await start(side);
    editors.push(editor);
    tasks[side] = await hoverAfterEdit(editor, dir);
    // After a search our server holds every file open, as it does for most of a day's work.
    await editor.references({ file: FILE, line: side === 'ours' ? 3 : 2, character: 16 });
  }
  const hovers = await race(tasks, { rounds: 60, warmUps: 10 });
  ratio('hover after an edit / in the twin', hovers.ours, hovers.twin, { atMost: 2 });
  for (const editor of editors) editor.stop();
}
