// Asks the system which files are in use.
import { spawnSync } from 'node:child_process';
import { lstatSync, statSync } from 'node:fs';
import { tryLstat, tryReadDir } from '../support/paths.js';

/**
 * Whether a process that we may look at has one of the files open for writing. Windows does not
 * tell, but refuses to replace such a file.
 */
export function isOpenForWriting(paths: string[]): boolean {
  const files = paths.flatMap(path => tryLstat(path) ?? []);
  if (files.length === 0 || process.platform === 'win32') return false;
  if (process.platform !== 'linux') {
    const args = ['-F', 'a', '--', ...paths.filter(path => tryLstat(path))];
    return /^a[uw]$/m.test(spawnSync('lsof', args, { encoding: 'utf8' }).stdout ?? '');
  }

  function writesToFile(descriptor: string): boolean {
    try {
      // The link's own mode tells how the file was opened.
      if ((lstatSync(descriptor).mode & 0o200) === 0) return false;
      const { dev, ino } = statSync(descriptor);
      return files.some(file => file.dev === dev && file.ino === ino);
    } catch {
      // It has just been closed.
      return false;
    }
  }
  return tryReadDir('/proc')
    .filter(({ name }) => /^\d+$/.test(name))
    .map(({ name }) => `/proc/${name}/fd`)
    .some(folder => tryReadDir(folder).some(({ name }) => writesToFile(`${folder}/${name}`)));
}
