import { basename, dirname, extname, join } from 'node:path';
import { findPathsInArgument } from '../../mirror/update/external-paths.js';
import { assertExists, openMirror, removeExpired } from '../../mirror/mirror.js';
import { sync } from '../../mirror/sync.js';
import { resolveRealPath } from '../../support/paths.js';
import { UsageError } from '../../support/usage-error.js';
import { IN_NODE_MODULES, isSupportedFile } from '../../transform/read/language.js';
import { findTypeScript } from '../../typescript/installed.js';
import { readProjects, type TypeScriptProject } from '../../typescript/projects.js';
import { MACRO_ERROR_CODE } from '../../virtual/diagnostics.js';
import { componentKinds, findVueTsc, listAdvice } from './advice.js';
import { checkProjects, type Check } from './check.js';
import type { Diagnostic } from './diagnostics.js';
import { readFlags } from './flags.js';

export async function run(args: string[]): Promise<void> {
  const request = readFlags(args);
  // A tsconfig file that is a link names its files from where the link is.
  request.configFiles = request.configFiles.map(path =>
    join(resolveRealPath(dirname(path)), basename(path)),
  );
  const [folder = '.'] = request.configFiles.map(dirname);
  const typescript = findTypeScript(folder);
  const projects = readProjects(request.configFiles);
  const mirror = openMirror(folder, 'check', [
    ...projects.map(({ configFile }) => dirname(configFile)),
    ...request.compilerFlags.flatMap(findPathsInArgument),
    ...(request.declarations?.folder ? [resolveRealPath(request.declarations.folder)] : []),
  ]);

  const components = componentKinds(projects, mirror);
  const vueTsc = components.has('.vue') ? findVueTsc(folder, typescript) : undefined;
  if (vueTsc) components.delete('.vue');
  for (const line of listAdvice(projects, components, request)) console.error(`fn-macro: ${line}`);
  const check = { request, mirror, tsc: vueTsc ?? typescript.tsc };
  if (request.watch) return watch(check);

  const diagnostics = await checkAndSave(projects, check);
  const hasFailed = diagnostics.some(diagnostic => diagnostic.isError);
  process.exitCode = hasFailed ? 1 : 0;
  process.stdout.write(
    joinText(diagnostics) + (hasFailed && request.pretty ? `${summary(diagnostics)}\n` : ''),
  );
}

async function checkAndSave(projects: TypeScriptProject[], check: Check): Promise<Diagnostic[]> {
  const { mirror, request } = check;
  const checking = checkProjects(projects, check);
  // This overlaps with tsc's work.
  mirror.manifest.save();
  removeExpired(mirror);
  const diagnostics = await checking;
  if (request.declarations) mirror.manifest.save();
  return diagnostics;
}

function joinText(diagnostics: Diagnostic[]): string {
  return diagnostics.map(diagnostic => diagnostic.text).join('');
}

function summary(diagnostics: Diagnostic[]): string {
  const count = diagnostics.filter(diagnostic => diagnostic.isError).length;
  return `Found ${count} ${count === 1 ? 'error' : 'errors'}.`;
}

/** Checks everything again after each change. */
async function watch(check: Check): Promise<void> {
  const { mirror, request } = check;
  // Editors' problem matchers know tsc's wording of these lines.
  const say = (text: string): void => console.log(`${new Date().toLocaleTimeString()} - ${text}\n`);
  // No extension may mean a folder.
  const matters = (path: string): boolean =>
    isSupportedFile(path) || ['', '.json'].includes(extname(path)) || IN_NODE_MODULES.test(path);

  async function checkOnce(): Promise<void> {
    try {
      const diagnostics = await checkAndSave(readProjects(request.configFiles), check);
      process.stdout.write(joinText(diagnostics));
      say(`${summary(diagnostics)} Watching for file changes.`);
    } catch (error) {
      if (!(error instanceof UsageError) || !mirror.directory.exists) throw error;
      console.log(`error TS${MACRO_ERROR_CODE}: ${error.message}`);
      say('Found 1 error. Watching for file changes.');
    }
  }

  const { watchFiles } = await import('../../mirror/watch.js');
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
          assertExists(mirror);
          sync(mirror, 'start');
          watcher.addNewPaths();
          await checkOnce();
        })
        .catch(fail);
    };
    const watcher = watchFiles(mirror, false, onChange, fail);
  });
}
