import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { startLanguageServer, startTsserver } from '../test/hosts/editors/clients.js';
import { heading, race, ratio } from './measure.js';
import { here, writeProject } from './scratch.js';
import { application } from './sources.js';

const CLI = here('node_modules/fn.macro/dist/cli/main.js');
const TSC = 'node_modules/typescript/bin/tsc';
const FILE = 'src/m0.ts';

function project(style, kind, typescript) {
  const plugins = style === 'macro' ? [{ name: 'fn.macro/typescript' }] : [];
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    types: [],
    skipLibCheck: true,
    plugins,
  };
  const files = {
    ...application(style, kind),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  };
  const dir = writeProject(`${typescript}-${style}-${kind}`, files);
  mkdirSync(join(dir, 'node_modules'));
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

for (const [version, typescript, atMost, rounds] of [
  ['6.0', 'typescript', 1.25, 9],
  ['7.1', 'typescript-7', 2, 30],
]) {
  heading(`TypeScript ${version}, 1,000 files with 10 calls each`);
  const run =
    (cwd, ...args) =>
    () =>
      execFileSync(process.execPath, args, { cwd });
  let dirs;
  for (const kind of ['dense', 'typical']) {
    dirs = { ours: project('macro', kind, typescript), twin: project('arrow', kind, typescript) };
    const tasks = { ours: run(dirs.ours, CLI, 'check'), twin: run(dirs.twin, TSC, '--noEmit') };
    const { ours, twin } = await race(tasks, { rounds, warmUps: 1 });
    ratio(`fn-macro check / tsc on the twin, ${kind} files`, ours, twin, { atMost });
  }

  const servers = { ours: [CLI, 'lsp', '--stdio'], twin: [TSC, '--lsp', '--stdio'] };
  const [editors, tasks, first] = [[], {}, {}];
  for (const [side, dir] of Object.entries(dirs)) {
    const start = performance.now();
    const editor = await (version === '7.1'
      ? startLanguageServer(dir, servers[side])
      : startTsserver(dir));
    editors.push(editor);
    tasks[side] = await hoverAfterEdit(editor, dir);
    await tasks[side]();
    first[side] = performance.now() - start;
  }
  const hovers = await race(tasks, { rounds: 60, warmUps: 10 });
  ratio('hover after an edit / in the twin', hovers.ours, hovers.twin, { atMost: 2 });
  ratio('start to first hover / in the twin', first.ours, first.twin);
  for (const editor of editors) editor.stop();
}
