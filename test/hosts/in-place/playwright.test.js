import { join } from 'node:path';
import { expect, test } from 'vitest';
import { IMPORT } from '../cli/starters.js';
import { onPath } from '../support.js';
import { intactWith, readDatabase } from './databases.js';
import { setUpWithHosts } from './linked-app.js';
import { findFreePort } from './servers.js';
import { buildBoth } from './twin.js';

const FILES = {
  'server.mjs': `${IMPORT}
import { createServer } from 'node:http';
import { DatabaseSync } from 'node:sqlite';

const database = new DatabaseSync('dev.db');
database.exec('PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS users; CREATE TABLE users (name TEXT)');
database.exec("INSERT INTO users VALUES ('Ada')");

createServer((_, response) => {
  const items = database.prepare('SELECT name FROM users').all().map(fn('<li>' + $.name));
  response.setHeader('content-type', 'text/html').end(items.join(''));
}).listen(process.env.PORT, '127.0.0.1');
`,
  'e2e/users.spec.ts': `${IMPORT}
import { DatabaseSync } from 'node:sqlite';
import { expect, test } from '@playwright/test';

test('shows a row that the test adds', async ({ page }) => {
  new DatabaseSync('dev.db').exec("INSERT INTO users VALUES ('Bo')");
  await page.goto('/');
  // Playwright sends the text of this function to the browser.
  const texts = await page.getByRole('listitem').evaluateAll(fn($.map(item => item.textContent)));
  console.log(texts.map(fn($.toUpperCase())).join());
  expect(texts).toEqual(['Ada', 'Bo']);
});
`,
};

const CONFIG = `const url = 'http://127.0.0.1:' + process.env.PORT;

export default {
  reporter: [['list'], ['json', { outputFile: 'report/results.json' }]],
  use: { baseURL: url, launchOptions: { executablePath: process.env.CHROMIUM } },
  webServer: { command: 'node server.mjs', url },
};
`;

function outcomes(report) {
  return JSON.parse(report['results.json']).suites[0].specs.map(({ file, line, tests }) => {
    const [{ status, stdout }] = tests[0].results;
    return { file, line, status, stdout };
  });
}

test.for(['module', 'commonjs'])(
  "the tests and their `webServer` share a database, with the twin's results: %s",
  async type => {
    const app = setUpWithHosts(
      {
        'package.json': {
          type,
          scripts: { test: 'playwright test' },
          devDependencies: { 'fn.macro': '*', '@playwright/test': '*' },
        },
        'playwright.config.ts': CONFIG,
        ...FILES,
      },
      { PORT: await findFreePort(), CHROMIUM: onPath('chromium') },
    );
    const { calls, arrows } = buildBoth(app, FILES, {
      command: ['playwright', 'test'],
      script: ['test'],
      output: 'report',
    });
    expect(outcomes(calls)).toMatchObject([{ status: 'passed', stdout: [{ text: 'ADA,BO\n' }] }]);
    expect(outcomes(calls)).toEqual(outcomes(arrows));
    expect(readDatabase(join(app.folder, 'dev.db'))).toEqual(intactWith(['Ada', 'Bo']));
  },
);
