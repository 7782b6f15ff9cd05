// A signal arrives while a command replaces the user's files.
import { expect, test } from 'vitest';
import { APP, inject, REMOVED } from '../../cli/remove-fixture.js';
import { create, snapshot } from '../../cli/set-up.js';
import { CLI } from '../../support/pack.js';

const EXPANDED = 'export const a = [1].map($ => $ + 1);\n';
const COMMANDS = {
  'expand --write src': [APP, { ...APP, 'src/a.ts': EXPANDED, 'src/b.ts': EXPANDED }],
  'init --yes': [
    REMOVED,
    {
      ...APP,
      ...REMOVED,
      'package.json': APP['package.json'],
      'vite.config.js': expect.stringContaining('fn()'),
    },
  ],
  'remove --yes': [APP, REMOVED],
};
const MOMENTS = [
  ['SIGINT', 'linkSync', 1],
  ['SIGINT', 'renameSync', 2],
  ['SIGTERM', 'renameSync', 1],
];

test.for(Object.keys(COMMANDS).flatMap(command => MOMENTS.map(moment => [command, ...moment])))(
  '%s, given %s at %s %i, finishes writing, leaves nothing behind, and ends by the signal',
  ([command, signal, name, nth]) => {
    const [before, after] = COMMANDS[command];
    const project = create(before);
    const fault = create({
      'fault.cjs': inject(name, nth, `process.kill(process.pid, '${signal}')`),
    });
    const result = project.node('--require', fault.path('fault.cjs'), CLI, ...command.split(' '));
    expect(snapshot(project)).toEqual(after);
    expect(result.status).toBeNull();
  },
);
