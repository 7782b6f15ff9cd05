import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'vitest';
import { succeeds } from '../../support/project.js';
import { serve, textInBrowser } from '../in-place/servers.js';
import { NODE_24 } from '../support.js';
import { readFiles } from './apps.js';
import { SHOWN } from './starters.js';

/** The scripts that end by themselves. The first that a starter has checks its types. */
const SCRIPTS = ['check', 'typecheck', 'build', 'lint', 'test', 'test:e2e'];

/** `remove` undoes `init --yes`, and after `init --yes` the starter's scripts work with calls. */
export async function checkStarter(app, starter) {
  const { files, opens, renders, prints, serves = [], production } = starter;

  const original = readFiles(app.folder);
  expect(app.cli('init', '--yes')).not.toContain('by hand');
  expect(readFiles(app.folder)).not.toEqual(original);
  app.cli('remove', '--yes');
  expect(readFiles(app.folder)).toEqual(original);

  const printed = app.cli('init', '--yes');
  expect(app.cli('init')).toMatch(/^There is nothing to change/);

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
  for (const script of serves) {
    const server = await serve(app, script);
    expect((await textInBrowser(server.url)).trim()).toBe(SHOWN);
    await server.stop();
  }

  if (production) await checkProduction(app, production, printed);

  const [file, text] = Object.entries(files).find(([, each]) => each.includes('fn($.name)'));
  // JavaScript has no types to check.
  if (file.endsWith('.js')) return;
  app.write({ [file]: text.replace('$.name', '$.nmae') });
  const line = text.slice(0, text.indexOf('$.name')).split('\n').length;
  const { status, output } = app.run(app.manager, 'run', own[0]);
  expect(status).not.toBe(0);
  const location =
    starter.location?.(line) ?? `${basename(file).replace('+', '\\+')}(?:[(:]|" )${line}\\b`;
  expect(output).toMatch(new RegExp(`${location}[^]*nmae`));
}

const PRODUCTION_INSTALLS = {
  npm: ['ci', '--omit=dev', '--prefer-offline', '--no-audit'],
  bun: ['install', '--production'],
};

/** Deploys the built app: a copy is installed without development dependencies, and started. */
async function checkProduction(app, { script, needs = [] }, printed) {
  const folder = `${app.folder}-production`;
  cpSync(app.folder, folder, {
    recursive: true,
    filter: path => path !== join(app.folder, 'node_modules'),
  });
  const deployed = { ...app, folder };
  const run = (...args) => succeeds(app.runIn(folder, app.manager, ...args));

  const needsPackage = needs.includes('fn.macro');
  expect(new RegExp(`script "${script[0]}": .*"dependencies"`).test(printed)).toBe(needsPackage);
  if (needs.length > 0) {
    const manifest = { dependencies: {}, ...JSON.parse(app.read('package.json')) };
    for (const name of needs) {
      manifest.dependencies[name] = manifest.devDependencies[name];
      delete manifest.devDependencies[name];
    }
    writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
    run('install', '--lockfile-only');
  }
  run(...PRODUCTION_INSTALLS[app.manager]);
  expect(existsSync(join(folder, 'node_modules/fn.macro'))).toBe(needsPackage);

  const server = await serve(deployed, script);
  expect((await textInBrowser(server.url)).trim()).toBe(SHOWN);
  await server.stop();
}
