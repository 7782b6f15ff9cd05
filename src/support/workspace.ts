// Workspaces of npm, Yarn, Bun and pnpm.
import { existsSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { tryReadJson } from './json.js';
import { loadPicomatch, loadYaml } from './libraries.js';
import { ancestorPaths, tryReadDir, withSlashes } from './paths.js';

/** The outermost workspace whose root or member package is `dir`. */
export function findWorkspaceRoot(dir: string): string | undefined {
  return ancestorPaths(dir).findLast(root => {
    const patterns = readPatterns(root);
    if (patterns.length === 0) return false;
    const isMember = createMatcher(root, patterns);
    // A member may hold further packages, such as its examples.
    return root === dir || ancestorPaths(dir).some(isMember);
  });
}

/** The absolute folders of a workspace's member packages, sorted. The root is not among them. */
export function workspacePackages(root: string): string[] {
  const patterns = readPatterns(root);
  const isMember = createMatcher(root, patterns);
  const depth = Math.max(
    0,
    ...patterns.map(pattern => (pattern.includes('**') ? Infinity : pattern.split('/').length)),
  );
  return listFolders(root, depth)
    .filter(folder => isMember(folder) && existsSync(join(folder, 'package.json')))
    .sort();
}

function listFolders(parent: string, depth: number): string[] {
  if (depth === 0) return [];
  return tryReadDir(parent)
    .filter(entry => entry.isDirectory() && entry.name !== 'node_modules' && entry.name !== '.git')
    .map(({ name }) => join(parent, name))
    .flatMap(folder => [folder, ...listFolders(folder, depth - 1)]);
}

function createMatcher(root: string, patterns: string[]): (folder: string) => boolean {
  const matches = loadPicomatch()(
    patterns.filter(pattern => !pattern.startsWith('!')),
    { ignore: patterns.filter(pattern => pattern.startsWith('!')).map(each => each.slice(1)) },
  );
  return folder => {
    const path = withSlashes(relative(root, folder));
    return path !== '' && path.split('/')[0] !== '..' && matches(path);
  };
}

function readPatterns(root: string): string[] {
  // `root` may be any folder above the project. npm passes over a broken file there, too.
  const { workspaces } =
    tryReadJson<{ workspaces: string[] | { packages?: unknown } }>(join(root, 'package.json')) ??
    {};
  const listed =
    readPnpmPatterns(root) ?? (Array.isArray(workspaces) ? workspaces : workspaces?.packages);
  if (!Array.isArray(listed)) return [];
  return listed
    .filter(pattern => typeof pattern === 'string')
    .map(pattern => pattern.replace(/^(!?)\.\/|\/$/g, '$1'))
    .filter(pattern => pattern !== '' && pattern !== '!');
}

function readPnpmPatterns(root: string): unknown {
  const path = join(root, 'pnpm-workspace.yaml');
  if (!existsSync(path)) return undefined;
  try {
    return (loadYaml().load(readFileSync(path, 'utf8')) as { packages?: unknown } | undefined)
      ?.packages;
  } catch {
    // pnpm reports a broken file itself.
    return undefined;
  }
}
