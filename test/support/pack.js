import { chmodSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { xSync } from 'tinyexec';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MODULES = join(ROOT, 'test/node_modules');
export const TARBALL = join(MODULES, 'fn.macro.tgz');
export const PACKAGE = join(MODULES, 'fn.macro');
export const CLI = join(PACKAGE, 'dist/cli/main.js');

function run(command, args, cwd) {
  return xSync(command, args, { nodeOptions: { cwd }, nodePath: false, throwOnError: true }).stdout;
}

/** Builds and packs the package, and unpacks it into `modules`, where `fn.macro` then resolves. */
export function packInto(modules) {
  const target = join(modules, 'fn.macro');
  rmSync(target, { recursive: true, force: true });
  mkdirSync(target, { recursive: true });
  const printed = run(process.execPath, ['scripts/pack.js', modules], ROOT);
  renameSync(printed.trim(), join(modules, 'fn.macro.tgz'));
  // The path is relative, because GNU tar takes a drive letter for a host name.
  run('tar', ['-xzf', '../fn.macro.tgz', '--strip-components=1'], target);
  // npm makes the command executable when it installs a package.
  chmodSync(join(target, 'dist/cli/main.js'), 0o755);
}

export function setup() {
  packInto(MODULES);
}
