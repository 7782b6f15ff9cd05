// What differs on Windows and macOS, as far as any system can express it. test/windows has the rest.
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../support/pack.js';
import { succeeds } from '../support/project.js';
import { ARROWS, CALLS, create, createTemporary, read } from './support.js';

test('the working directory and an argument may be spelled in any way that the disk accepts', () => {
  // Not on the test disk that ignores case, where Linux cannot tell a name's real spelling.
  const project = createTemporary({
    'a.js': CALLS,
    'tool.cjs': `const fs = require('fs');
      fs.writeFileSync('seen.txt', fs.readFileSync(process.argv[2]));`,
  });
  const { env } = create({});
  const link = createTemporary({}).path('link');
  symlinkSync(project.dir, link, 'junction');

  for (const cwd of [link, project.dir.toLowerCase()].filter(existsSync)) {
    for (const flags of [[], ['--in-place']]) {
      project.write('seen.txt', '');
      const args = [CLI, 'run', ...flags, 'node', 'tool.cjs', join(cwd, 'a.js')];
      succeeds(project.run(process.execPath, args, { cwd, env }));
      expect([cwd, flags, project.read('seen.txt')]).toEqual([cwd, flags, ARROWS]);
    }
  }
});

test("a command's batch file is current after an upgrade", () => {
  const project = create({});
  for (const text of ['@echo 1.0', '@echo 2.0']) {
    project.write('node_modules/.bin/tool.cmd', text);
    expect(project.ask(read('node_modules/.bin/tool.cmd'))).toBe(text);
  }
});
