// Tells build output from hand-written files. A build without the macro leaves calls in its output.
// A tool may overwrite those calls, and no others.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { BUILD_FOLDERS } from '../support/build-folders.js';
import { inheritedRules, isIgnored } from '../support/gitignore.js';
import { ancestorPaths, isInside, tryLstat } from '../support/paths.js';
import { isSupportedFile } from '../transform/read/language.js';
import type { ProjectEntry, ProjectScan } from './types.js';

const COMPILED = /\.(?:[cm]?js|jsx|d\.[cm]?ts|map)$/;
const TYPESCRIPT_SOURCE = /(?<!\.d)\.(?:[cm]?ts|tsx)$/;
/** The modification time that old output gets in the mirror, so that it does not look up to date. */
export const BACKDATED_MS = 123_000;

/** Whether a folder of this name is usually written by a build or a test run. */
export function isOutputFolderName(name: string): boolean {
  return BUILD_FOLDERS.includes(name) || name === 'coverage';
}

/** Whether a file lies where a build puts its output. */
export function isOutputPath(
  path: string,
  { ignoredFolder }: Pick<ProjectEntry, 'ignoredFolder'>,
  outputFolders: string[],
): boolean {
  if (ignoredFolder && isOutputFolderName(basename(ignoredFolder)))
    return !TYPESCRIPT_SOURCE.test(path);
  if (!COMPILED.test(path)) return false;
  if (outputFolders.some(folder => isInside(folder, path))) return true;
  // A compiler may write beside the source, as in `a.js` for `a.ts`, or `a.css.map` for `a.css`.
  const source = path.replace(/\.map$/, '').replace(/\.(?:d\.)?([cm]?)[jt]sx?$/, '.$1ts');
  return [source, `${source}x`].some(each => tryLstat(each) !== undefined);
}

/** Whether a new file that is much like `source` was built from it, to judge by the two paths. */
export function isBuiltFrom(source: string, path: string): boolean {
  if (TYPESCRIPT_SOURCE.test(source) && COMPILED.test(path)) return true;
  const isBuildFolder = (each: string): boolean =>
    isOutputFolderName(basename(each)) && tryLstat(join(each, '../package.json')) !== undefined;
  return ancestorPaths(path)
    .filter(each => !isInside(each, source))
    .some(each => isBuildFolder(each) || isIgnored(each, each !== path, inheritedRules(each)));
}

/** Where a file with calls came from, as far as we can tell once a tool has written it again. */
export function classifyFileWithCalls(
  path: string,
  { entries, outputFolders }: ProjectScan,
  isToolTsc: boolean,
): 'output' | 'source' | 'unknown' {
  const isOutput = (file: string): boolean =>
    isOutputPath(file, entries.get(file) ?? {}, outputFolders);
  // A folder for output may hold hand-written files too. They have no source of the same name.
  const { name } = parse(path);
  const sources = [...entries.keys()].filter(
    other =>
      other.includes(name) &&
      other !== path &&
      parse(other).name === name &&
      isSupportedFile(other) &&
      !isOutput(other),
  );
  // tsc refuses to overwrite its input, so all that it writes is output, wherever that goes.
  const isCompiled = (isToolTsc && COMPILED.test(path)) || isOutputPath(path, {}, outputFolders);
  if (isCompiled && sources.length > 0) return 'output';

  // Git does not ignore a file that it tracks, whatever folder it is in.
  const ignoredFolder = entries.get(path)?.ignoredFolder;
  if (ignoredFolder === undefined || isTracked(path)) return 'source';
  const isBuiltNearby = sources.some(source => isInside(dirname(ignoredFolder), source));
  if (isOutput(path) && isBuiltNearby) return 'output';
  return COMPILED.test(path) ? 'unknown' : 'source';
}

function isTracked(path: string): boolean {
  const args = ['--literal-pathspecs', 'ls-files', '--error-unmatch', '--', basename(path)];
  // A git hook sets these to paths that are relative to its own folder.
  const env = { ...process.env, GIT_DIR: undefined, GIT_INDEX_FILE: undefined };
  return spawnSync('git', args, { cwd: dirname(path), env, stdio: 'ignore' }).status === 0;
}

const BUILD_INFO_START = /^\{"(?:version":"[^"]*",")?(?:program|fileNames|root)":[[{]/;
const BUILD_INFO_FIELDS = /"(?:fileInfos|root)":\[[^]*"version":|"version":[^]*"root":\[/;

/**
 * Build info is never synced: tsc would skip files that the other side built. `tsBuildInfoFile` can
 * give it any name, so this takes the first bytes of the file too.
 */
export function isBuildInfo(path: string, head: Buffer): boolean {
  if (path.endsWith('.tsbuildinfo')) return true;
  if (!BUILD_INFO_START.test(head.toString('latin1', 0, 80))) return false;
  const text = readFileSync(path, 'latin1');
  return BUILD_INFO_FIELDS.test(text) && !text.includes('\n');
}

/** The hidden folders that package managers make in `node_modules`. */
const PACKAGE_STORE = /^\.(?:bin|pnpm|store|bun|deno|prisma)$/;

/** Any other hidden folder there is a tool's cache. Like build info, it is never synced. */
export function isToolCache(path: string): boolean {
  const name = basename(path);
  return (
    name.startsWith('.') && !PACKAGE_STORE.test(name) && basename(dirname(path)) === 'node_modules'
  );
}
