// Installed packages are linked one by one, so that a workspace's own can lead to their copies, and
// so that what tools keep in node_modules/.tmp or .cache is not shared with plain runs.
import { readlinkSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { childOf, entriesOf, isInside, realPathOf } from '../../support/paths.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import { addFolder, addLink, type Pass } from './pass.js';

/** The hidden folders that package managers make. Any other is a tool's cache. */
const STORE = /^\.(?:bin|pnpm|store|bun|deno|prisma)$/;

export function isToolCache(path: string): boolean {
  const name = basename(path);
  return basename(dirname(path)) === 'node_modules' && name.startsWith('.') && !STORE.test(name);
}

/** Gives the names of the packages. */
export function linkPackages(folder: string, pass: Pass): string[] {
  const { place, root } = pass.state;
  addFolder(folder, pass);
  return entriesOf(folder).flatMap(entry => {
    const { name } = entry;
    const path = childOf(folder, name);
    if (name.endsWith('.tsbuildinfo') || (isToolCache(path) && !entry.isFile())) return [];
    if (name.startsWith('@')) return linkPackages(path, pass).map(inner => `${name}/${inner}`);
    // The workspace may itself be installed, as for a `postinstall` script.
    if (isInside(path, root)) return [];
    if (name === '.bin') return linkCommands(path, pass);

    const target = entry.isSymbolicLink() ? realPathOf(path) : path;
    const isOwn = !IN_NODE_MODULES.test(target) && name !== PACKAGE_NAME;
    if (isOwn) pass.reached.push(target);
    addLink(path, isOwn ? place.toCopy(target) : target, !entry.isFile(), pass);
    return name.startsWith('.') ? [] : name;
  });
}

/** A command must start from the copy's link to its package. */
function linkCommands(folder: string, pass: Pass): [] {
  addFolder(folder, pass);
  for (const entry of entriesOf(folder)) {
    const path = childOf(folder, entry.name);
    const target = entry.isSymbolicLink() ? resolve(folder, readlinkSync(path)) : undefined;
    const isBeside = target?.startsWith(dirname(folder));
    addLink(path, target && isBeside ? pass.state.place.toCopy(target) : path, false, pass);
  }
  return [];
}
