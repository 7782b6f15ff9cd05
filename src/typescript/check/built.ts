// As with `tsc -b`, a project sees those that it references by their output. Ours is only in memory.
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { withSlashes } from '../../support/slashes.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import { readAsTypeScriptDoes } from '../read-file.js';
import type { Built, Output, Program, Project } from './compiler.js';

/** What a project with `rootFiles` would find on disk, had the `outputs` been written. */
export function asIfWritten(outputs: Output[], rootFiles: string[]): Built {
  const files = new Map<string, string>();
  const realFolders = new Map<string, string>();
  for (const { path, text } of outputs) {
    const folder = dirname(path);
    if (!realFolders.has(folder)) realFolders.set(folder, realPathOf(folder));
    files.set(path, text).set(realFolders.get(folder) + path.slice(folder.length), text);
  }
  if (files.size === 0) return { files, links: new Map() };

  // A package of the same repository is imported through a link.
  const targets = foldersAbove(files.keys());
  const links = [...foldersAbove([...rootFiles, ...files.keys()])]
    .flatMap(folder => linksIn(join(folder, 'node_modules')))
    .map(link => [withSlashes(link), realPathOf(link)] as const)
    .filter(([, target]) => targets.has(target));
  return { files, links: new Map(links) };
}

/** Declarations may import JSON files, which a build copies. */
export function jsonCopies({ folder, options }: Project, program: Program): Output[] {
  const { outDir, rootDir = folder, emitDeclarationOnly } = options;
  if (!outDir || emitDeclarationOnly) return [];
  return program
    .files()
    .filter(path => path.endsWith('.json') && !IN_NODE_MODULES.test(path))
    .map(path => ({
      path: withSlashes(join(outDir, relative(rootDir, path))),
      text: readAsTypeScriptDoes(path) ?? '',
    }));
}

export function foldersAbove(paths: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const path of paths) {
    for (let folder = dirname(path); !folders.has(folder); folder = dirname(folder))
      folders.add(folder);
  }
  return folders;
}

function linksIn(folder: string): string[] {
  if (!existsSync(`${folder}/.`)) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap(entry => {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('@')) return linksIn(path);
    return entry.isSymbolicLink() ? [path] : [];
  });
}

/** The path need not exist. */
function realPathOf(path: string): string {
  if (existsSync(path) || dirname(path) === path) return withSlashes(realpathSync(path));
  return withSlashes(join(realPathOf(dirname(path)), basename(path)));
}
