import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { TARBALL } from '../../support/pack.js';
import { projectsIn, succeeds } from '../../support/project.js';
import { BUN, installed, NODE_24 } from '../support.js';
import { RELEASED_BEFORE } from './starters.js';

const createOutside = projectsIn(tmpdir());

export const TIMEOUT = 900_000;

const ADD = {
  npm: ['install', '--save-dev', '--prefer-offline', '--no-audit'],
  pnpm: ['add', '--save-dev', '--prefer-offline'],
  bun: ['add', '--dev'],
};

/** For each `sharesInstall`, the last app that was installed. */
const installs = new Map();

/** Makes and installs a starter, with the packed package in it. */
export function createApp({
  manager = 'npm',
  create,
  template,
  manifest,
  scaffold = {},
  ...starter
}) {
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
    NG_CLI_ANALYTICS: 'false',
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
    runIn: (cwd, command, ...args) => project.run(command, args, { cwd, env, timeout: TIMEOUT }),
    run: (...command) => app.runIn(folder, ...command),
    cli: (...args) => succeeds(app.run('node_modules/.bin/fn-macro', ...args)),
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
export function readFiles(folder) {
  const entries = readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules')
    .map(entry => {
      const path = join(folder, entry.name);
      return [entry.name, entry.isDirectory() ? readFiles(path) : readFileSync(path, 'latin1')];
    });
  return Object.fromEntries(entries);
}
