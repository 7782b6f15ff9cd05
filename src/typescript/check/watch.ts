import { existsSync, watch, type FSWatcher } from 'node:fs';
import { dirname, extname } from 'node:path';
import { IN_NODE_MODULES, SCRIPT } from '../../transform/read/language.js';
import { projectFolders } from '../project-folders.js';

const SETTLE_MS = 100;

/**
 * Calls `run` now and after each change, and `report` once the files that it read are watched.
 * New files count too, anywhere below a configuration.
 */
export function runOnChanges<Result extends { inputs: Iterable<string> }>(
  configFiles: string[],
  run: () => Promise<Result>,
  report: (result: Result) => void,
): Promise<void> {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;

  function onChange(_: string, name: string | null): void {
    // No extension may mean a folder.
    if (name && !SCRIPT.test(name) && !['', '.json'].includes(extname(name))) return;
    clearTimeout(timer);
    timer = setTimeout(runAndWatch, SETTLE_MS);
  }

  function watchOnly(paths: string[]): void {
    const own = paths.filter(path => !IN_NODE_MODULES.test(path));
    const belowConfigs = own
      .filter(path => /config[^\\/]*\.json$/.test(path))
      .flatMap(config => Array.from(projectFolders(dirname(config)), ({ folder }) => folder));

    // A folder that was made again needs a new watcher. The old ones first deliver what changed
    // during the run.
    const old = watchers;
    setTimeout(() => old.forEach(watcher => watcher.close()), SETTLE_MS);
    const folders = [...new Set([...own.map(dirname), ...belowConfigs])];
    watchers = folders.filter(existsSync).map(folder => watch(folder, onChange));
  }

  async function runAndWatch(): Promise<void> {
    const result = await run();
    watchOnly([...configFiles, ...result.inputs]);
    report(result);
  }

  watchOnly(configFiles);
  return runAndWatch();
}
