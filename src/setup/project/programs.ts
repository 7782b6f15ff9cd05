// What a command runs: a source or build output.
import { existsSync, statSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { BUILD_FOLDERS } from '../../support/build-folders.js';
import { isIgnoredBelow } from '../../support/gitignore.js';
import { isInside } from '../../support/paths.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import { readConfig } from '../../typescript/projects.js';
import type { Project, ScriptCommand } from './project.js';
import { NODE_OPTIONS, hasFlag, operands } from './shell.js';

/** A program that is missing from one of these has not been built yet. `lib` may also hold sources. */
const OUTPUT_FOLDERS = [...BUILD_FOLDERS, 'lib'];

/** Whether `node` or `tsx` is given files to run, and not code or a script's name. */
export function runsFiles(command: ScriptCommand): boolean {
  if (hasFlag(command, '--test')) return true;
  const [entry] = operands(command.args, NODE_OPTIONS);
  const args = command.args.filter(({ start }) => !entry || start < entry.start);
  return !!entry && !hasFlag({ ...command, args }, '-e', '--eval', '-p', '--print', '--run');
}

export function findEntry(project: Project, command: ScriptCommand): string | undefined {
  if (command.name.endsWith('mocha')) return undefined;
  const entry = operands(command.args, NODE_OPTIONS).find(({ value }) => value !== 'watch');
  if (!entry) return undefined;
  const path = resolve(command.folder, entry.value);
  if (path === project.folder) return resolve(path, project.manifest.main ?? 'index.js');
  return [`${path}.js`, `${path}.ts`].find(existsSync) ?? path;
}

/** Built files hold arrows already, and run where the package may not be installed. */
export function isBuildOutput(project: Project, file: string): boolean {
  // A tool that is started by its path goes on to load the user's files.
  if (IN_NODE_MODULES.test(file.slice(project.plan.root.length))) return false;
  const outDir = readConfig(join(project.folder, 'tsconfig.json')).compilerOptions?.outDir;
  const output = typeof outDir === 'string' && resolve(project.folder, outDir);
  const [top = ''] = relative(project.folder, file).split(sep);
  const isWritten = statSync(file, { throwIfNoEntry: false })?.isFile();
  const hasSource = file.endsWith('.js') && existsSync(file.replace(/js$/, 'ts'));
  return (
    hasSource ||
    top === 'dist' ||
    (!!output && output !== project.folder && isInside(output, file)) ||
    (!isWritten && (OUTPUT_FOLDERS.includes(top) || /^\.\w/.test(top))) ||
    isIgnoredBelow(project.folder, file)
  );
}
