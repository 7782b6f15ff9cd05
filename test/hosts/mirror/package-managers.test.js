import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import { createWorkspace, MANAGERS } from '../package-managers.js';
import { tsconfig } from '../support.js';

test.for(Object.keys(MANAGERS))('in a workspace of %s, no link leads to the calls', name => {
  const project = createWorkspace(name, tmpdir(), {
    exports: './a.ts',
    scripts: { mirrored: 'fn-macro run tsc --noEmit', checked: 'fn-macro check' },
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
});
