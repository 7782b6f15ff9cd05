// The packages that `init` and `remove` work on, and their package manager.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { workspacePackages } from '../../support/workspace.js';
import { readManifest } from './manifest.js';
import { displayPath, quotePath } from './report.js';

interface PackageManager {
  name: string;
  root: string;
  /** A package cannot use what only the workspace's root lists. */
  isStrict: boolean;
}

const MARKERS = [
  ['pnpm', 'pnpm-lock.yaml'],
  ['yarn', 'yarn.lock'],
  ['bun', 'bun.lock'],
  ['bun', 'bun.lockb'],
  ['npm', 'package-lock.json'],
  ['pnpm', 'pnpm-workspace.yaml'],
  ['yarn', '.yarnrc.yml'],
] as const;

/** The package in `folder`, then the packages of the workspace if it is the root of one. */
export function listPackages(folder: string): string[] {
  return [folder, ...workspacePackages(folder)];
}

export function findPackageManager(root: string): PackageManager {
  const declared = /^(npm|pnpm|yarn|bun)@(\d+)/.exec(
    readManifest(join(root, 'package.json')).packageManager ?? '',
  );
  const name =
    declared?.[1] ?? MARKERS.find(([, file]) => existsSync(join(root, file)))?.[0] ?? 'npm';
  const lock = join(root, 'yarn.lock');
  const isBerry =
    Number(declared?.[2]) > 1 ||
    existsSync(join(root, '.yarnrc.yml')) ||
    (existsSync(lock) && readFileSync(lock, 'utf8').includes('__metadata:'));
  return { name, root, isStrict: name === 'yarn' && isBerry };
}

/** The command that adds or removes fn.macro in the package at `folder`. */
export function describeInstall(
  { name, root, isStrict }: PackageManager,
  action: 'add' | 'remove',
  folder: string,
  source: string = PACKAGE_NAME,
): string {
  const verb = name === 'npm' ? { add: 'install', remove: 'uninstall' }[action] : action;
  const words = [name, verb, ...(action === 'add' ? ['-D'] : []), source];
  // These two refuse to change a workspace's root without a flag.
  if (folder === root && listPackages(root).length > 1) {
    if (name === 'pnpm') words.push('-w');
    if (name === 'yarn' && !isStrict) words.push('-W');
  }
  const command = words.join(' ');
  return displayPath(folder) === '.' ? command : `(cd ${quotePath(folder)} && ${command})`;
}
