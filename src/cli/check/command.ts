import { basename, dirname, extname, join } from 'node:path';
import { placeNamedBy } from '../../mirror/in/arguments.js';
import { copyIn } from '../../mirror/in/copy-in.js';
import { assertIntact, openMirror, tidyUp } from '../../mirror/mirror.js';
import { realPathOf } from '../../support/paths.js';
import { UsageError } from '../../support/usage-error.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import { holdsPrograms } from '../../transform/read/pages.js';
import { findTypeScript } from '../../typescript/installed.js';
import { readProjects } from '../../typescript/projects.js';
import { OWN_CODE } from '../../virtual/diagnostics.js';
import { adviceFor, componentKinds, findVueTsc } from './advice.js';
import { checkProjects, type Check } from './check.js';
import { readFlags } from './flags.js';
import type { Report } from './reports.js';

export async function run(args: string[]): Promise<void> {
  const request = readFlags(args);
  // A tsconfig file that is a link names its files from where the link is.
  request.configFiles = request.configFiles.map(path =>
    join(realPathOf(dirname(path)), basename(path)),
  );
  const folders = request.configFiles.map(dirname);
  const typescript = findTypeScript(folders[0]!);
  const projects = readProjects(request.configFiles);
  const state = openMirror(folders[0]!, 'check', [
    ...projects.map(({ configFile }) => dirname(configFile)),
    ...request.compilerFlags.flatMap(placeNamedBy),
  ]);

  const components = componentKinds(projects, state);
  const vueTsc = components.has('.vue') ? findVueTsc(folders[0]!, typescript) : undefined;
  if (vueTsc) components.delete('.vue');
  for (const line of adviceFor(projects, components, request)) console.error(`fn-macro: ${line}`);
  const check = { request, state, tsc: vueTsc ?? typescript.tsc };
  if (request.watch) return watch(check);

  const checking = checkProjects(projects, check);
  tidyUp(state);
  const reports = await checking;
  const hasFailed = reports.some(report => report.isError);
  process.exitCode = hasFailed ? 1 : 0;
  process.stdout.write(
    textOf(reports) + (hasFailed && request.pretty ? `${summary(reports)}\n` : ''),
  );
}

function textOf(reports: Report[]): string {
  return reports.map(report => report.text).join('');
}

function summary(reports: Report[]): string {
  const count = reports.filter(report => report.isError).length;
  return `Found ${count} ${count === 1 ? 'error' : 'errors'}.`;
}

/** Checks everything again after each change. */
async function watch(check: Check): Promise<void> {
  const { state, request } = check;
  // Editors' problem matchers know tsc's wording of these lines.
  const say = (text: string): void => console.log(`${new Date().toLocaleTimeString()} - ${text}\n`);
  // No extension may mean a folder.
  const matters = (path: string): boolean =>
    holdsPrograms(path) || ['', '.json'].includes(extname(path)) || IN_NODE_MODULES.test(path);

  async function checkOnce(): Promise<void> {
    try {
      const reports = await checkProjects(readProjects(request.configFiles), check);
      process.stdout.write(textOf(reports));
      say(`${summary(reports)} Watching for file changes.`);
    } catch (error) {
      if (!(error instanceof UsageError) || !state.place.isIntact) throw error;
      console.log(`error TS${OWN_CODE}: ${error.message}`);
      say('Found 1 error. Watching for file changes.');
    }
  }

  const { watchMirror } = await import('../../mirror/watch.js');
  say('Starting compilation in watch mode...');
  await new Promise((_, fail) => {
    let queue = Promise.resolve();
    let isFirst = true;
    let isQueued = false;
    const onChange = (paths: string[]): void => {
      if (isQueued || !(isFirst || paths.some(matters))) return;
      isQueued = true;
      queue = queue
        .then(async () => {
          isQueued = false;
          if (!isFirst) say('File change detected. Starting incremental compilation...');
          isFirst = false;
          assertIntact(state);
          copyIn(state, false);
          watcher.followNewPlaces();
          tidyUp(state);
          await checkOnce();
        })
        .catch(fail);
    };
    const watcher = watchMirror(state, false, onChange, fail);
  });
}
