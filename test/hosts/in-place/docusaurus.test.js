import { beforeAll, expect, test } from 'vitest';
import { createApp, TIMEOUT } from '../cli/apps.js';
import { DOCUSAURUS, SHOWN } from '../cli/starters.js';
import { MISTAKE } from '../support.js';
import { findFreePort, serve, textInBrowser } from './servers.js';
import { buildBoth } from './twin.js';

const { files } = DOCUSAURUS;

const withoutHashes = site => JSON.parse(JSON.stringify(site).replace(/\b[\da-f]{8}\b/g, ''));

const wordsInScripts = ({ assets }) =>
  withoutHashes(Object.values(assets.js))
    .join()
    .match(/[a-z]{3,}/gi)
    .sort();

let app;
beforeAll(() => {
  app = createApp(DOCUSAURUS);
  expect(app.cli('init', '--yes')).not.toContain('by hand');
}, TIMEOUT);

test("`docusaurus build` gives the twin's site", { timeout: TIMEOUT }, () => {
  const { calls, arrows } = buildBoth(app, files, {
    command: ['docusaurus', 'build'],
    script: ['build'],
    output: 'build',
    caches: ['.docusaurus', 'node_modules/.cache'],
  });
  expect(calls['index.html']).toContain(SHOWN);
  // Rspack derives a module's id from its loaders too. So the scripts differ in their ids, in the
  // order that follows from those, and in their hashes.
  const pages = site => withoutHashes({ ...site, assets: site.assets.css });
  expect(pages(calls)).toEqual(pages(arrows));
  expect(wordsInScripts(calls)).toEqual(wordsInScripts(arrows));
});

test(
  '`docusaurus start` serves the page, shows a mistake at its location, and recovers',
  { timeout: TIMEOUT },
  async () => {
    app.write(files);
    const port = await findFreePort();
    const server = await serve(app, ['start', '--', '--host=127.0.0.1', `--port=${port}`], port);
    await server.prints(/compiled successfully/i);
    expect(await textInBrowser(server.url)).toBe(SHOWN);

    app.write({ 'src/users.ts': MISTAKE });
    await server.prints(/users\.ts:3:27/);

    app.write({ 'src/users.ts': files['src/users.ts'].replace('toUpperCase()', 'repeat(3)') });
    await server.prints(/compiled successfully/i);
    expect(await textInBrowser(server.url)).toBe('Ada,Bo,xxx');
  },
);
