// The case of `remove` that needs POSIX signals. The others are in test/cli.
import { expect, test } from 'vitest';
import { APP, inject, REMOVED, runWith } from '../../cli/remove-fixture.js';
import { create, snapshot } from '../../cli/set-up.js';

test('Ctrl-C while it writes waits for the end', () => {
  const project = create(APP);
  runWith(project, inject('renameSync', 2, "process.kill(process.pid, 'SIGINT')"), 'remove');
  expect(snapshot(project)).toEqual(REMOVED);
});
