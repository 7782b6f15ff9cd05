import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import { TARBALL } from '../../support/pack.js';
import { projectsIn, succeeds } from '../../support/project.js';
import { managerEnv, MANAGERS } from '../package-managers.js';
import { tsconfig } from '../support.js';

test.for(Object.keys(MANAGERS))('in a workspace of %s, no link leads to the calls', name => {
  const {
    command: [program, ...first],
    range = 'workspace:*',
    files,
    install = [],
  } = MANAGERS[name];
  const tools = { 'fn.macro': `file:${TARBALL}`, typescript: '~5.9' };
  const project = projectsIn(tmpdir())({
    ...files,
    'package.json': { private: true, workspaces: ['packages/*'] },
    'packages/lib/package.json': {
      name: 'lib',
      version: '1.0.0',
      type: 'module',
      exports: './a.ts',
      dependencies: tools,
    },
    'packages/lib/a.ts':
      "import fn from 'fn.macro';\nexport const sizes = ['a'].map(fn($.length));",
    'packages/app/package.json': {
      name: 'app',
      type: 'module',
      dependencies: { ...tools, lib: range },
      scripts: { mirrored: 'fn-macro run tsc --noEmit', checked: 'fn-macro check' },
    },
    'packages/app/tsconfig.json': tsconfig({ module: 'preserve' }),
    'packages/app/b.ts': "import { sizes } from 'lib';\nsizes[0].nope;",
  });
  const env = managerEnv(project);
  succeeds(project.run(program, [...first, 'install', ...install], { env }));
  for (const script of ['mirrored', 'checked']) {
    const { output } = project.run(program, [...first, 'run', script], {
      env,
      cwd: project.path('packages/app'),
    });
    expect(output.match(/^.*error TS.*/gm), output).toEqual([
      "b.ts(2,10): error TS2339: Property 'nope' does not exist on type 'number'.",
    ]);
  }
});
