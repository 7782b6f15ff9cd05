import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { eachMapping, TraceMap } from '@jridgewell/trace-mapping';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { createApp, TIMEOUT } from '../cli/apps.js';
import { checkStarter } from '../cli/check-starter.js';
import { IMPORT, NEST_WITH_JEST } from '../cli/starters.js';
import { intactWith, names, post, readDatabase } from './databases.js';
import { attach } from './inspector.js';
import { serve } from './servers.js';
import { buildBoth } from './twin.js';

const CONTROLLER = `${IMPORT}
import { DatabaseSync } from 'node:sqlite';
import { Controller, Get, Post, Query } from '@nestjs/common';

const database = new DatabaseSync('dev.db');
database.exec('PRAGMA journal_mode = WAL; CREATE TABLE IF NOT EXISTS users (name TEXT)');

@Controller()
export class UsersController {
  @Get()
  list() {
    const names = database.prepare('SELECT name FROM users').all().map(fn($.name));
    return { folder: process.cwd(), names };
  }

  @Post()
  add(@Query('name') name: string) {
    database.prepare('INSERT INTO users VALUES (?)').run(name);
  }
}
`;
/** The line of the `return`, which follows a call. */
const BREAK_AT = 13;

const WITH_MISTAKE = CONTROLLER.replace('$.name', '$ + $2');
const LOCATION = /users\.controller\.ts:12:79/;

const FILES = {
  ...NEST_WITH_JEST.files,
  'src/users.controller.ts': CONTROLLER,
  'src/main.ts': `import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { UsersController } from './users.controller';

@Module({ controllers: [UsersController] })
class UsersModule {}

void NestFactory.create(UsersModule).then(app => app.listen(process.env.PORT!, '127.0.0.1'));
`,
  'seed.mjs': `import { DatabaseSync } from 'node:sqlite';

const insert = new DatabaseSync('dev.db').prepare('INSERT INTO users VALUES (?)');
for (const name of process.argv.slice(2)) insert.run(name);
`,
};

const COMPILED = 'dist/users.controller.js';

const script = (name, builder, ...args) => [name, '--', '--builder', builder, ...args];

let app;
beforeAll(() => void (app = createApp(NEST_WITH_JEST)), TIMEOUT);

test('the starter works', { timeout: TIMEOUT }, () => checkStarter(app, NEST_WITH_JEST));

/** The line, from 0, at which a debugger would set the controller's breakpoint. */
function findCompiledLine() {
  const lines = [];
  eachMapping(new TraceMap(app.read(`${COMPILED}.map`)), ({ originalLine, generatedLine }) => {
    if (originalLine === BREAK_AT) lines.push(generatedLine - 1);
  });
  return lines[0];
}

const listed = async server => JSON.parse(await server.request());

describe('with a database', () => {
  const BUILDERS = ['tsc', 'swc', 'webpack', 'rspack'];

  beforeEach(() => {
    app.cli('init', '--yes');
    app.write(FILES);
    for (const file of ['dev.db', 'dev.db-wal', 'dev.db-shm'])
      rmSync(join(app.folder, file), { force: true });
  });

  test.for(BUILDERS)("a build is the twin's, and a mistake in a call fails it: %s", builder => {
    const { calls, arrows } = buildBoth(app, FILES, {
      command: ['nest', 'build', '--builder', builder],
      script: script('build', builder),
      output: 'dist',
      caches: ['tsconfig.build.tsbuildinfo'],
    });
    // Source maps and tsc's hashes depend on the layout of the sources.
    const code = files => Object.entries(files).filter(([name]) => /\.[jt]s$/.test(name));
    expect(code(calls).join()).toMatch(/all\(\)\.map\(\(?\$\)? ?=> ?\$\.name\)/);
    expect(code(calls)).toEqual(code(arrows));

    app.write({ 'src/users.controller.ts': WITH_MISTAKE });
    const { status, output } = app.run('npm', 'run', ...script('build', builder));
    expect(output).toMatch(LOCATION);
    expect(status).not.toBe(0);
  });

  test.for(['tsc', 'swc'])(
    'the server shares it with a seed script, and pauses at a breakpoint: %s',
    async builder => {
      const server = await serve(app, script('start', builder, '--debug', '127.0.0.1:0'));
      const [before, seeded, after] = [names('before', 5), names('seed', 40), names('after', 10)];
      const all = [...before, ...seeded, ...after];
      await post(server, before);
      succeeds(app.run('node', 'seed.mjs', ...seeded));
      await post(server, after);
      expect(await listed(server)).toEqual({ folder: app.folder, names: all });

      const inspector = await attach((await server.prints(/ws:\/\/127\.0\.0\.1\S+/))[0]);
      await inspector.send('Debugger.enable');
      const { breakpointId, locations } = await inspector.send('Debugger.setBreakpointByUrl', {
        url: pathToFileURL(join(app.folder, COMPILED)).href,
        lineNumber: findCompiledLine(),
      });
      expect(locations).toHaveLength(1);
      const paused = inspector.event('Debugger.paused');
      const response = listed(server);
      const { hitBreakpoints, callFrames } = await paused;
      expect(hitBreakpoints).toEqual([breakpointId]);
      const { result } = await inspector.send('Debugger.evaluateOnCallFrame', {
        callFrameId: callFrames[0].callFrameId,
        expression: 'names',
        returnByValue: true,
      });
      expect(result.value).toEqual(all);
      await inspector.send('Debugger.resume');
      await response;
      inspector.close();

      await server.stop();
      expect(readDatabase(join(app.folder, 'dev.db'))).toEqual(intactWith(all));
      expect(app.read('src/users.controller.ts')).toBe(CONTROLLER);
    },
  );

  test.for(BUILDERS)(
    'the watcher shows a mistake at its location, and recovers: %s',
    async builder => {
      const server = await serve(app, script('start:dev', builder));
      await post(server, ['Ada']);

      app.write({ 'src/users.controller.ts': WITH_MISTAKE });
      await server.prints(LOCATION);

      app.write({ 'src/users.controller.ts': CONTROLLER.replace('$.name', "$.name + '!'") });
      await server.serves('["Ada!"]');
    },
  );
});
