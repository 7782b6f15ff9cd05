import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/pack.js';
import { NODE_24 } from './support.js';

/** The path of a release of Node, which is fetched from conda-forge the first time. */
export function installNode(version) {
  if (version === '24') return NODE_24;
  const prefix = join(ROOT, `.tmp/node-${version}`);
  const done = join(prefix, 'installed');
  if (!existsSync(done)) {
    // Two test files may ask for the same release at once.
    const script = `[ -e "$1/installed" ] ||
      micromamba create --quiet --yes --override-channels --channel conda-forge --prefix "$1" "nodejs=$2"
      touch "$1/installed"`;
    mkdirSync(join(ROOT, '.tmp'), { recursive: true });
    execFileSync('flock', [`${prefix}.lock`, 'sh', '-ec', script, 'sh', prefix, version]);
  }
  return join(prefix, 'bin/node');
}
