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
  const { files, opens, renders, prints, serves = [] } = starter;

  const original = readFiles(app.folder);
  expect(app.cli('init', '--yes')).not.toContain('by hand');
  expect(readFiles(app.folder)).not.toEqual(original);
  app.cli('remove', '--yes');
  expect(readFiles(app.folder)).toEqual(original);

  app.cli('init', '--yes');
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
