import { expect, test } from 'vitest';
import { createApp, TIMEOUT } from '../cli/apps.js';
import { checkStarter } from '../cli/check-starter.js';
import { CREATE_REACT_APP } from '../cli/starters.js';
import { buildBoth } from './twin.js';

const { TypeScript, JavaScript } = CREATE_REACT_APP;

test('the starter in TypeScript works', { timeout: TIMEOUT }, () =>
  checkStarter(createApp(TypeScript), TypeScript),
);

test(
  "the starter in JavaScript works, with the twin's bundle and coverage",
  { timeout: TIMEOUT },
  async () => {
    const app = createApp(JavaScript);
    await checkStarter(app, JavaScript);

    const built = buildBoth(app, JavaScript.files, {
      command: ['react-scripts', 'build'],
      script: ['build'],
      output: 'build',
      caches: ['node_modules/.cache'],
    });
    // A source map holds the sources, which differ.
    const scripts = build =>
      Object.entries(build.static.js).filter(([name]) => name.endsWith('.js'));
    expect(scripts(built.arrows)).not.toEqual([]);
    expect(scripts(built.calls)).toEqual(scripts(built.arrows));

    const flags = ['--coverage', '--coverageReporters=lcovonly', '--no-cache'];
    const covered = buildBoth(app, JavaScript.files, {
      command: ['react-scripts', 'test', ...flags],
      script: ['test', '--', ...flags],
      output: 'coverage',
    });
    expect(covered.arrows['lcov.info']).toMatch(/users\.js\n[^]*FNDA:2,/);
    expect(covered.calls).toEqual(covered.arrows);
  },
);
