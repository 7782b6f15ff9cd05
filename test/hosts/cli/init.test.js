import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, test } from 'vitest';
import { TARBALL } from '../../support/pack.js';
import { projectsIn, succeeds, userEnv } from '../../support/project.js';
import { BUN, installed, NODE_24, onPath } from '../support.js';
import { RELEASED_BEFORE, SHOWN, STARTERS } from './starters.js';

const createOutside = projectsIn(tmpdir());

/** The scripts that end by themselves. The first that a starter has checks its types. */
const SCRIPTS = ['check', 'typecheck', 'build', 'lint', 'test', 'test:e2e'];

const TIMEOUT = 900_000;

const ADD = {
  npm: ['install', '--save-dev', '--prefer-offline', '--no-audit'],
  pnpm: ['add', '--save-dev', '--prefer-offline'],
  bun: ['add', '--dev'],
};

/** For each `sharesInstall`, the last app that was installed. */
const installs = new Map();

function createApp({ manager = 'npm', create, template, manifest, scaffold = {}, ...starter }) {
  const project = createOutside({});
  const folder = project.path('app');
  mkdirSync(project.path('bin'));
  symlinkSync(BUN, project.path('bin/bun'));
  symlinkSync(installed('pnpm/bin/pnpm.cjs'), project.path('bin/pnpm'));
  const env = {
    PATH: [project.path('bin'), dirname(NODE_24), process.env.PATH].join(delimiter),
    npm_config_before: RELEASED_BEFORE,
    CI: 'true',
    BROWSER: 'none',
    HOST: '127.0.0.1',
    DO_NOT_TRACK: '1',
    NEXT_TELEMETRY_DISABLED: '1',
    ASTRO_TELEMETRY_DISABLED: '1',
    EXPO_NO_TELEMETRY: '1',
    EXPO_OFFLINE: '1',
    // Otherwise Expo downloads a debugger.
    EXPO_UNSTABLE_HEADLESS: '1',
    // create-next-app keeps its answers there.
    XDG_CONFIG_HOME: project.path('config'),
    ...starter.env,
  };
  const runAbove = (command, ...args) => succeeds(project.run(command, args, { env }));
  const app = {
    folder,
    manager,
    env,
    read: file => project.read(`app/${file}`),
    write: files =>
      Object.entries(files).forEach(([file, text]) => project.write(`app/${file}`, text)),
    run: (command, ...args) => project.run(command, args, { cwd: folder, env, timeout: TIMEOUT }),
  };

  if (create && manager === 'bun') runAbove('bun', ...create);
  else if (create) runAbove('npx', '--yes', '--prefer-offline', ...create);
  if (template) {
    runAbove('tar', '-xzf', runAbove('npm', 'pack', '--silent', template.name).trim());
    cpSync(project.path(`package/${template.folder}`), folder, { recursive: true });
    const json = manifest(file => JSON.parse(project.read(`package/${file}`)));
    app.write({ 'package.json': `${JSON.stringify(json, null, 2)}\n` });
  }
  app.write(scaffold);

  const { sharesInstall, install = [], afterInstall } = starter;
  if (installs.has(sharesInstall))
    for (const name of ['node_modules', 'package-lock.json'])
      renameSync(join(installs.get(sharesInstall), name), join(folder, name));
  succeeds(app.run(manager, ...ADD[manager], ...install, TARBALL));
  if (sharesInstall) installs.set(sharesInstall, folder);
  if (afterInstall) succeeds(app.run(...afterInstall));
  return app;
}

/** Every file outside node_modules. Latin-1 keeps each byte, and a difference can still be read. */
function readFiles(folder) {
  const entries = readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules')
    .map(entry => {
      const path = join(folder, entry.name);
      return [entry.name, entry.isDirectory() ? readFiles(path) : readFileSync(path, 'latin1')];
    });
  return Object.fromEntries(entries);
}

/** The text at `url`, whose files come from `folder` if one is given. */
async function textInBrowser(url, folder) {
  const browser = await chromium.launch({ executablePath: onPath('chromium') });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(TIMEOUT / 3);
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

async function findFreePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** The text of the page that a script serves. */
async function textServed(app, script) {
  const port = await findFreePort();
  const url = `http://localhost:${port}/`;
  const env = userEnv({ ...app.env, PORT: port, RCT_METRO_PORT: port });
  // In a process group of its own, so that the server ends with the package manager.
  const child = spawn(app.manager, ['run', ...script], { cwd: app.folder, env, detached: true });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', text => (output += text));
  try {
    const isSettled = async () => child.exitCode !== null || (await fetch(url)).ok;
    await expect.poll(isSettled, { timeout: TIMEOUT / 3, interval: 250 }).toBe(true);
    return await textInBrowser(url);
  } catch (cause) {
    throw new Error(`The script ${script[0]} served no page:\n${output}`, { cause });
  } finally {
    if (child.exitCode === null) process.kill(-child.pid);
    await closed;
  }
}

test.for(Object.keys(STARTERS))(
  '`remove` undoes `init --yes`, and after `init --yes` the starter works: %s',
  { timeout: TIMEOUT },
  async name => {
    const { files, opens, renders, prints, serves = [] } = STARTERS[name];
    const app = createApp(STARTERS[name]);
    const cli = (...args) => succeeds(app.run('node_modules/.bin/fn-macro', ...args));

    const original = readFiles(app.folder);
    expect(cli('init', '--yes')).not.toContain('by hand');
    expect(readFiles(app.folder)).not.toEqual(original);
    cli('remove', '--yes');
    expect(readFiles(app.folder)).toEqual(original);

    cli('init', '--yes');
    expect(cli('init')).toMatch(/^There is nothing to change/);

    app.write(files);
    const { scripts } = JSON.parse(app.read('package.json'));
    const own = SCRIPTS.filter(each => scripts[each]);
    for (const script of own) {
      const { status, output } = app.run(app.manager, 'run', script);
      expect(status, output).toBe(0);
      expect(output.replace(/\b0 warnings/gi, ''), output).not.toMatch(/warn|⚠/i);
    }

    expect(opens ?? renders ?? prints ?? serves[0]).toBeDefined();
    if (opens)
      expect(await textInBrowser('http://localhost/', join(app.folder, opens))).toContain(SHOWN);
    if (renders) expect(app.read(renders)).toContain(SHOWN);
    if (prints) expect(succeeds(app.run(NODE_24, prints))).toBe(`${SHOWN}\n`);
    for (const script of serves) expect((await textServed(app, script)).trim()).toBe(SHOWN);

    const [file, text] = Object.entries(files).find(([, each]) => each.includes('fn($.name)'));
    // JavaScript has no types to check.
    if (file.endsWith('.js')) return;
    app.write({ [file]: text.replace('$.name', '$.nmae') });
    const line = text.slice(0, text.indexOf('$.name')).split('\n').length;
    const { status, output } = app.run(app.manager, 'run', own[0]);
    expect(status).not.toBe(0);
    const location =
      STARTERS[name].location?.(line) ??
      `${basename(file).replace('+', '\\+')}(?:[(:]|" )${line}\\b`;
    expect(output).toMatch(new RegExp(`${location}[^]*nmae`));
  },
);
