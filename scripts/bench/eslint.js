// `fn.compose`, against the same rules on the twin without our plugin.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import { heading, race, ratio } from './measure.js';
import { here, writeProject } from './scratch.js';
import { application } from './sources.js';

const MODULES = 100;
const EDITS = 10;
const BIN = here('node_modules/eslint/bin/eslint.js');
const CLI = here('node_modules/fn.macro/dist/cli/main.js');

function project(name, style, isTyped, hasPlugin) {
  return writeProject(`eslint-${name}-${isTyped}`, {
    ...application(style, 'typical', MODULES),
    'tsconfig.json': JSON.stringify({
      compilerOptions: { strict: true, module: 'nodenext', types: [] },
    }),
    'eslint.config.js': `import js from '@eslint/js'; import ts from 'typescript-eslint';
      ${hasPlugin ? "import fn from 'fn.macro/eslint';" : ''}
      export default ${hasPlugin ? 'fn.compose' : ''}([
        js.configs.recommended,
        ...ts.configs.${isTyped ? 'recommendedTypeChecked' : 'recommended'},
        { languageOptions: { parserOptions: { projectService: ${isTyped}, tsconfigRootDir: import.meta.dirname } } },
      ]);`,
  });
}

const wholeRun =
  (cwd, ...before) =>
  () =>
    execFileSync(process.execPath, [...before, BIN, 'src'], { cwd, stdio: 'inherit' });

/**
 * As in an editor: one file again, with a line added. A turn has several edits, since a single one is
 * shorter than the collector's rhythm, whose pauses would then all fall on one side.
 */
function afterEdit(cwd) {
  const eslint = new ESLint({
    cwd,
    overrideConfig: {
      languageOptions: { parserOptions: { disallowAutomaticSingleRunInference: true } },
    },
  });
  const filePath = join(cwd, 'src/m0.ts');
  let text = readFileSync(filePath, 'utf8');
  return async () => {
    for (let edit = 0; edit < EDITS; edit++) {
      const [{ messages }] = await eslint.lintText((text += '\n'), { filePath });
      if (messages.length > 0) throw new Error(messages[0].message);
    }
  };
}

for (const isTyped of [false, true]) {
  heading(`ESLint with typescript-eslint's ${isTyped ? 'type-aware' : 'plain'} rules`);
  const calls = project('calls', 'macro', isTyped, true);
  const plain = project('plain', 'arrow', isTyped, true);
  const twin = project('twin', 'arrow', isTyped, false);

  const tasks = { calls: afterEdit(calls), plain: afterEdit(plain), twin: afterEdit(twin) };
  const one = await race(tasks, { rounds: isTyped ? 12 : 36, warmUps: 2 });
  ratio(`a file with calls, ${EDITS} times / its twin`, one.calls, one.twin, { atMost: 2.2 });
  ratio('a file without / with no plugin', one.plain, one.twin, { atMost: 1.05 });

  const run = wholeRun(calls, CLI, 'run', process.execPath);
  const all = await race(
    { calls: wholeRun(calls), run, plain: wholeRun(plain), twin: wholeRun(twin) },
    { rounds: 4, warmUps: 0 },
  );
  ratio(`${MODULES} files with calls / the twin`, all.calls, all.twin, { atMost: 2.2 });
  ratio('the same under fn-macro run', all.run, all.twin);
  ratio(`${MODULES} files without / with no plugin`, all.plain, all.twin, { atMost: 1.05 });
}
