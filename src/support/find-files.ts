import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { unlessUnreadable } from './errors.js';
import { listUnignoredFiles } from './gitignore.js';
import { resolveRealPath, tryLstat } from './paths.js';
import { uniqueBy } from './unique.js';
import { UsageError } from './usage-error.js';

/** The named files, and those in the named folders that git does not ignore. Each is listed once. */
export function findFiles(paths: string[]): string[] {
  const files = paths.flatMap(path => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats)
      throw new UsageError(
        `There is no file or folder "${path}". Check the path, which starts from the current folder.`,
      );
    return stats.isDirectory() ? listWithGit(path) : [path];
  });
  for (const file of files.filter(each => each.includes('\uFFFD') && !existsSync(each)))
    console.error(`${file}: This was not read, since its name is not UTF-8. Rename it.`);
  return uniqueBy(files.filter(isFile), resolveRealPath);
}

function isFile(path: string): boolean {
  // A link may be broken or loop, and a tracked file may have been deleted.
  return unlessUnreadable(() => statSync(path))?.isFile() === true;
}

function listWithGit(folder: string): string[] {
  const git = (...args: string[]): { status: number | null; stdout: string } =>
    spawnSync('git', args, { cwd: folder, encoding: 'utf8', maxBuffer: Infinity });
  // Git lists nothing in an ignored folder, but the user has named this one, so it is read.
  const isIgnored =
    git('rev-parse', '--show-prefix').stdout?.trim() &&
    git('check-ignore', '--no-index', '--quiet', '.').status === 0;
  const { status, stdout } = git('ls-files', '-z', '--cached', '--others', '--exclude-standard');
  if (status !== 0) return listUnignoredFiles(folder);

  const listed = stdout
    .split('\0')
    .filter(name => name !== '' && name !== './' && !/(?:^|\/)node_modules\//.test(name))
    .sort()
    .map(name => join(folder, name))
    // A folder in the list is a submodule or another repository.
    .flatMap(path => (tryLstat(path)?.isDirectory() ? listWithGit(path) : path));
  return isIgnored ? [...listed, ...listUnignoredFiles(folder)] : listed;
}
