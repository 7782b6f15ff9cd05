import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inject } from 'vitest';
import { PACKAGE, ROOT } from '../support/pack.js';
import { batchFileFor, start, succeeds, toHostPath } from './wine.js';

const prefix = inject('prefix');

export const hostPath = path => toHostPath(prefix, path);
export const withCrlf = text => text.replace(/\r?\n/g, '\r\n');

const INSTALLED = join(ROOT, 'test/windows/node_modules');
const COMMANDS = {
  'fn-macro': 'fn.macro/dist/cli/main.js',
  tsc: 'typescript/bin/tsc',
  babel: '@babel/cli/bin/babel.js',
};

export const ALL_PACKAGES = readdirSync(INSTALLED).filter(name => !name.startsWith('.'));

/**
 * A CRLF checkout at `C:\My Projects\<name>`. TEMP is on another drive, and has a space too.
 * Wine makes no junctions, so a mirror copies each package: name only those that the test needs.
 */
export function createProject(name, files, packages = []) {
  const dir = `C:\\My Projects\\${name}`;
  const path = file => join(hostPath(dir), file);
  const begin = (command, { cwd = dir, env } = {}) =>
    start(prefix, command, {
      cwd,
      env: { TEMP: String.raw`D:\Temp Files`, NO_COLOR: '1', ...env },
    });
  const project = {
    dir,
    path,
    read: file => readFileSync(path(file), 'utf8'),
    write(file, content) {
      const text = typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`;
      mkdirSync(dirname(path(file)), { recursive: true });
      writeFileSync(path(file), withCrlf(text));
    },
    start: begin,
    run: (command, options) => begin(command, options).ended,
    succeeds: (command, options) => succeeds(begin(command, options).ended),
  };
  cpSync(PACKAGE, path('node_modules/fn.macro'), { recursive: true });
  for (const each of new Set(['oxc-parser', '@oxc-parser', ...packages]))
    cpSync(join(INSTALLED, each), path(`node_modules/${each}`), { recursive: true });
  for (const [command, script] of Object.entries(COMMANDS))
    project.write(`node_modules/.bin/${command}.cmd`, batchFileFor(`../${script}`));
  for (const [file, content] of Object.entries({ 'package.json': { type: 'module' }, ...files }))
    project.write(file, content);
  return project;
}

/** As npm would find it, with no wait for npm. */
export const FN_MACRO = String.raw`node_modules\.bin\fn-macro`;

export const IMPORT = "import fn from 'fn.macro';\n";
export const CALLS = `${IMPORT}console.log([1].map(fn($ + 1)));\n`;
