import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { stripVTControlCharacters } from 'node:util';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { userEnv } from '../../support/project.js';
import { onPath } from '../support.js';

const PATIENCE = { timeout: 120_000, interval: 250 };

/** The text at `url`, whose files come from `folder` if one is given. */
export async function textInBrowser(url, folder) {
  const browser = await chromium.launch({ executablePath: onPath('chromium') });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(PATIENCE.timeout);
    if (folder)
      await page.route('**/*', route => {
        const { pathname } = new URL(route.request().url());
        return route.fulfill({ path: folder + (pathname === '/' ? '/index.html' : pathname) });
      });
    await page.goto(url);
    await page.getByText('Ada').waitFor();
    return await page.innerText('body');
  } finally {
    await browser.close();
  }
}

export async function findFreePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a script of an app, and leaves it running until `stop` or the end of the test. */
function startScript({ manager, folder, env }, script, port) {
  // In a process group of its own, so that the server ends with the package manager.
  const child = spawn(manager, ['run', ...script], {
    cwd: folder,
    env: userEnv({ ...env, PORT: port, RCT_METRO_PORT: port }),
    detached: true,
  });
  let isClosed = false;
  const closed = once(child, 'close').then(() => (isClosed = true));
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', text => (output += stripVTControlCharacters(String(text))));

  /** Polls until `check` stops throwing, or the script ends. */
  async function waitUntil(check) {
    try {
      await expect.poll(async () => isClosed || (await check(), true), PATIENCE).toBe(true);
      return await check();
    } catch (cause) {
      throw new Error(`Gave up on the script ${script[0]}, which printed:\n${output}`, { cause });
    }
  }

  let seen = 0;
  const server = {
    url: `http://localhost:${port}/`,
    /** The body of a response, which must be a success. */
    async request(path = '', method = 'GET') {
      // While a test waits for a command, it would not notice that a kept connection has closed.
      const headers = { connection: 'close' };
      const response = await fetch(server.url + path, { method, headers });
      const body = await response.text();
      expect(response.ok, body).toBe(true);
      return body;
    },
    /** Waits until the body at `path` has `text` in it. */
    serves: (text, path) =>
      waitUntil(async () => expect(await server.request(path)).toContain(text)),
    /** Waits for a match in the output that came since the last one. */
    async prints(pattern) {
      await waitUntil(() => expect(output.slice(seen)).toMatch(pattern));
      const match = pattern.exec(output.slice(seen));
      seen += match.index + match[0].length;
      return match;
    },
    async stop() {
      if (!isClosed) process.kill(-child.pid);
      await closed;
    },
  };
  onTestFinished(server.stop);
  return server;
}

/** Starts a script that listens on the port in PORT, and waits for its first answer. */
export async function serve(app, script, port) {
  const server = startScript(app, script, port ?? (await findFreePort()));
  await server.serves('');
  return server;
}
