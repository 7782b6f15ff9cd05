// `configs.expanded`, against the same rules on the twin without our plugin. Each side is a whole run of ESLint.
import { execFileSync } from 'node:child_process';
import { heading, race, ratio } from './measure.js';
import { here, writeProject } from './scratch.js';
import { application } from './sources.js';

const MODULES = 200;
const RULES = {
  'core and typescript-eslint': '...ts.configs.recommended',
  'type-aware':
    '...ts.configs.recommendedTypeChecked, { languageOptions: { parserOptions: { projectService: true } } }',
};

function lint(name, style, rules, ours) {
  const cwd = writeProject(`eslint-${name}`, {
    ...application(style, 'typical', MODULES),
    'tsconfig.json': JSON.stringify({
      compilerOptions: { strict: true, module: 'nodenext', types: [] },
    }),
    'eslint.config.js': `import js from '@eslint/js'; import ts from 'typescript-eslint';
      ${ours ? "import fn from 'fn.macro/eslint';" : ''}
      export default [js.configs.recommended, ${rules}, ${ours ? 'fn.configs.recommended, fn.configs.expanded' : ''}];`,
  });
  const args = [here('node_modules/eslint/bin/eslint.js'), 'src'];
  return () => execFileSync(process.execPath, args, { cwd, stdio: 'inherit' });
}

for (const [label, rules] of Object.entries(RULES)) {
  heading(`ESLint on ${MODULES} modules, ${label} rules`);
  const { calls, plain, twin } = await race(
    {
      calls: lint('calls', 'macro', rules, true),
      plain: lint('plain', 'arrow', rules, true),
      twin: lint('twin', 'arrow', rules, false),
    },
    { rounds: 3, warmUps: 0 },
  );
  ratio('files with calls / the twin', calls, twin, { atMost: 2.2 });
  ratio('files without / with no plugin', plain, twin);
}
