import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MODULES = join(ROOT, 'test/node_modules');
export const TARBALL = join(MODULES, 'fn.macro.tgz');
export const PACKAGE = join(MODULES, 'fn.macro');
export const CLI = join(PACKAGE, 'dist/cli/main.js');

/** Builds and packs the package, and unpacks it into `modules`, where `fn.macro` then resolves. */
export function packInto(modules) {
  const target = join(modules, 'fn.macro');
  rmSync(target, { recursive: true, force: true });
  mkdirSync(target, { recursive: true });
  const printed = execFileSync('npm', ['pack', '--silent', '--pack-destination', modules], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  const tarball = join(modules, 'fn.macro.tgz');
  renameSync(join(modules, printed.trim().split('\n').at(-1)), tarball);
  execFileSync('tar', ['-xzf', tarball, '--strip-components=1', '-C', target]);
  // npm makes the command executable when it installs a package.
  chmodSync(join(target, 'dist/cli/main.js'), 0o755);
}

export function setup() {
  packInto(MODULES);
}
