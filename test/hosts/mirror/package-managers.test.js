import { lstatSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import { CLI } from '../../support/pack.js';
import { succeeds } from '../../support/project.js';
import { createWorkspace, MANAGERS } from '../package-managers.js';
import { tsconfig } from '../support.js';

test.for(Object.keys(MANAGERS))('in a workspace of %s, no link leads to the calls', name => {
  const project = createWorkspace(name, tmpdir(), {
    exports: './a.ts',
    scripts: {
      mirrored: 'fn-macro run tsc --noEmit',
      checked: 'fn-macro check',
      hello: 'echo hello',
    },
    files: {
      'packages/lib/a.ts':
        "import fn from 'fn.macro';\nexport const sizes = ['a'].map(fn($.length));",
      'packages/app/tsconfig.json': tsconfig({ module: 'preserve' }),
      'packages/app/b.ts': "import { sizes } from 'lib';\nsizes[0].nope;",
    },
  });
  for (const script of ['mirrored', 'checked']) {
    const { output } = project.script(script);
    expect(output.match(/^.*error TS.*/gm), output).toEqual([
      "b.ts(2,10): error TS2339: Property 'nope' does not exist on type 'number'.",
    ]);
  }
  if (!name.startsWith('pnpm')) return;

  // Before a script, pnpm 12 installs whatever it finds out of date.
  const modules = project.path('node_modules');
  const listTimes = () =>
    readdirSync(modules).map(each => [each, lstatSync(`${modules}/${each}`).mtimeMs]);
  const before = listTimes();
  const args = [CLI, 'run', ...MANAGERS[name].command, '--silent', 'run', 'hello'];
  expect(succeeds(project.run(process.execPath, args, { cwd: project.path('packages/app') }))).toBe(
    'hello\n',
  );
  expect(listTimes()).toEqual(before);
});
