import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { createApp, readFiles, TIMEOUT } from '../cli/apps.js';
import { ANGULAR, SHOWN } from '../cli/starters.js';
import { MISTAKE } from '../support.js';
import { findFreePort, serve, textInBrowser } from './servers.js';
import { buildBoth } from './twin.js';

const { files } = ANGULAR;
const USERS = 'src/app/users.ts';

let app;
beforeAll(() => {
  app = createApp(ANGULAR);
  // In CI, Angular would otherwise keep no cache, and the commands would have none to share.
  succeeds(app.run('npm', 'run', 'ng', 'config', 'cli.cache.environment', 'all'));
  expect(app.cli('init', '--yes')).not.toContain('by hand');
}, TIMEOUT);

test(
  "`ng build` gives the twin's files, alone and beside `ng serve`, which goes on working",
  { timeout: TIMEOUT },
  async () => {
    const { calls, arrows } = buildBoth(app, files, {
      command: ['ng', 'build'],
      script: ['build'],
      output: 'dist',
      caches: ['.angular'],
    });
    expect(calls).toEqual(arrows);

    const port = await findFreePort();
    const server = await serve(app, ['start', '--', '--host=127.0.0.1', `--port=${port}`], port);
    expect(await textInBrowser(server.url)).toBe(SHOWN);

    succeeds(app.run('npm', 'run', 'build'));
    expect(readFiles(join(app.folder, 'dist'))).toEqual(arrows);

    app.write({ [USERS]: MISTAKE });
    await server.prints(/users\.ts:3:27/);

    app.write({ [USERS]: files[USERS].replace('toUpperCase()', 'repeat(3)') });
    await server.serves('repeat(3)', 'main.js');
    expect(await textInBrowser(server.url)).toBe('Ada,Bo,xxx');
  },
);

test('`ng test` passes', () => {
  app.write(files);
  expect(succeeds(app.run('npm', 'test'))).toMatch(/Tests +1 passed/);
});

test('a type error in a call fails `ng build`, at its line', () => {
  app.write({ ...files, [USERS]: files[USERS].replace('toUpperCase', 'toUpperCsae') });
  const { status, output } = app.run('npm', 'run', 'build');
  expect(output).toMatch(/toUpperCsae[^]*users\.ts:4:/);
  expect(status).not.toBe(0);
});
