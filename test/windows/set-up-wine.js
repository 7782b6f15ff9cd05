// Makes a Wine prefix with Node for Windows and a second drive.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/pack.js';
import { batchFileFor, NODE_FOLDER, toHostPath, wineEnv } from './wine.js';

function fetchNode() {
  const folder = join(ROOT, '.tmp/windows-node');
  const source = ['--override-channels', '--channel', 'conda-forge', '--platform', 'win-64'];
  if (!existsSync(join(folder, 'node.exe')))
    execFileSync('micromamba', [
      'create',
      '--quiet',
      '--yes',
      ...source,
      '--prefix',
      folder,
      'nodejs=22',
    ]);
  return folder;
}

function installNode(prefix, node) {
  const nodeFolder = toHostPath(prefix, NODE_FOLDER);
  cpSync(node, nodeFolder, { recursive: true });
  writeFileSync(join(nodeFolder, 'npm.cmd'), batchFileFor('node_modules/npm/bin/npm-cli.js'));
}

export default function setUp({ provide }) {
  const node = fetchNode();
  const prefix = mkdtempSync(join(tmpdir(), 'fn-wine-'));
  const run = (command, ...args) =>
    execFileSync(command, args, { env: wineEnv(prefix), stdio: 'ignore' });
  function tearDown() {
    // This ends every process of this prefix, such as the watcher of a test that failed.
    run('wineserver', '--kill');
    rmSync(prefix, { recursive: true, force: true, maxRetries: 3 });
  }

  run('wineserver', '--persistent');
  try {
    // Wine starts as Windows 7, which Node refuses.
    run('wine', 'winecfg', '-v', 'win10');
    mkdirSync(toHostPath(prefix, String.raw`D:\Temp Files`), { recursive: true });
    symlinkSync('../drive_d', join(prefix, 'dosdevices/d:'));
    installNode(prefix, node);
  } catch (error) {
    tearDown();
    throw error;
  }
  provide('prefix', prefix);
  return tearDown;
}
