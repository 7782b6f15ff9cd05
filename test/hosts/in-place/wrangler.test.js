import { globSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { IMPORT } from '../cli/starters.js';
import { MISTAKE } from '../support.js';
import { intactWith, names, post, readDatabase } from './databases.js';
import { setUpWithHosts } from './linked-app.js';
import { findFreePort, serve } from './servers.js';
import { buildBoth } from './twin.js';

const WORKER = `${IMPORT}

export default {
  async fetch(request: Request, { DB }: Env) {
    const name = new URL(request.url).searchParams.get('name');
    if (name) await DB.prepare('INSERT INTO users VALUES (?)').bind(name).run();
    const { results } = await DB.prepare('SELECT name FROM users').all();
    return Response.json(results.map(fn($.name)));
  },
};
`;

const createWorker = () =>
  setUpWithHosts(
    {
      'package.json': {
        type: 'module',
        scripts: {
          dev: 'wrangler dev',
          build: 'wrangler deploy --dry-run --outdir dist',
          migrate: 'wrangler d1 migrations apply DB --local',
        },
        devDependencies: { 'fn.macro': '*', wrangler: '*' },
      },
      'wrangler.json': {
        name: 'app',
        main: 'src/index.ts',
        compatibility_date: '2025-01-01',
        d1_databases: [{ binding: 'DB', database_name: 'app', database_id: 'local' }],
      },
      'src/index.ts': WORKER,
      'migrations/0001_users.sql': 'CREATE TABLE users (name TEXT);',
    },
    {
      CI: 'true',
      WRANGLER_SEND_METRICS: 'false',
      WRANGLER_SEND_ERROR_REPORTS: 'false',
      // The banner asks the registry for a newer version.
      WRANGLER_HIDE_BANNER: 'true',
      // Otherwise the local runtime downloads sample data for `request.cf`.
      CLOUDFLARE_CF_FETCH_ENABLED: 'false',
    },
  );

test("a bundle is the twin's, and a mistake in a call fails it", () => {
  const app = createWorker();
  const { calls, arrows } = buildBoth(
    app,
    { 'src/index.ts': WORKER },
    {
      command: ['wrangler', 'deploy', '--dry-run', '--outdir', 'dist'],
      script: ['build'],
      output: 'dist',
    },
  );
  expect(calls['index.js']).toContain('($) => $.name');
  expect(calls['index.js']).toBe(arrows['index.js']);

  app.write({ 'src/index.ts': `${MISTAKE}export default {};\n` });
  const { status, output } = app.run('npm', 'run', 'build');
  expect(output).toMatch(/index\.ts:3:2[67]/);
  expect(status).not.toBe(0);
});

test('`wrangler dev` shares its D1 database with a migration, and recovers from a mistake', async () => {
  const app = createWorker();
  succeeds(app.run('npm', 'run', 'migrate'));
  const port = await findFreePort();
  const flags = ['--ip=127.0.0.1', `--port=${port}`, '--inspector-port=0'];
  const server = await serve(app, ['dev', '--', ...flags], port);

  const [before, seeded, after] = [names('before', 5), names('seed', 40), names('after', 10)];
  const all = [...before, ...seeded, ...after];
  await post(server, before);
  const values = seeded.map(name => `('${name}')`).join();
  app.write({ 'migrations/0002_seed.sql': `INSERT INTO users VALUES ${values};` });
  succeeds(app.run('npm', 'run', 'migrate'));
  await post(server, after);
  expect(JSON.parse(await server.request())).toEqual(all);

  app.write({ 'src/index.ts': WORKER.replace('$.name', '$ + $2') });
  await server.prints(/index\.ts:8:4[45]/);
  app.write({ 'src/index.ts': WORKER.replace('$.name', "$.name + '!'") });
  await server.serves('"after 9!"');

  await server.stop();
  const databases = globSync(join(app.folder, '.wrangler/state/v3/d1/*/*.sqlite')).filter(
    file => !file.endsWith('metadata.sqlite'),
  );
  expect(databases.map(readDatabase)).toEqual([intactWith(all)]);
});
