import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../support/pack.js';

/** The path of a current Neovim: `NEOVIM` if that is set, or else conda-forge's, installed once. */
export function installNeovim() {
  if (process.env.NEOVIM) return process.env.NEOVIM;
  const prefix = join(ROOT, '.tmp/neovim');
  const program = join(prefix, 'bin/nvim');
  if (existsSync(program)) return program;

  const channel = ['--override-channels', '--channel', 'conda-forge'];
  try {
    execFileSync('micromamba', ['create', '--yes', '--prefix', prefix, ...channel, 'nvim=0.12']);
  } catch (cause) {
    throw new Error(
      'Neovim could not be installed. Install micromamba, or set NEOVIM to the path of Neovim 0.12.',
      { cause },
    );
  }
  return program;
}
