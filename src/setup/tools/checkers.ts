// For a bundler whose plugins start a checker, which reads the files on disk.
import { isOlder } from '../../support/versions.js';
import { propertyName, stringValue } from '../config/read.js';
import {
  needsNoManualStep,
  reportCopy,
  reportNoWay,
  requireMirror,
  runInPlace,
} from '../edits/run.js';
import type { Project, Use } from '../project/project.js';
import { isMirrored } from '../project/shell.js';

const NATIVE_CHECKERS = ['tsgo', 'oxlint', 'biome'];
/** The checker that `--in-place` does not reach, if the plugins in the config `file` would start one. */
export function findNativeChecker(project: Project, file: string | undefined): string | undefined {
  if (!isOlder(project.version('typescript') ?? '0', '7')) return 'TypeScript 7';
  const config = file ? project.parse(file) : undefined;
  // As in `checker({ oxlint: true })` or `typecheck: { checker: 'tsgo' }`.
  return config
    ?.find('Property')
    .filter(({ value }) => config.source(value) !== 'false')
    .flatMap(property => [propertyName(property), stringValue(property.value)])
    .find(name => NATIVE_CHECKERS.includes(name ?? ''));
}

/** For a tool whose plugin starts a checker on the files on disk. */
export function runWithChecker(use: Use, config: string | undefined, isBuild: boolean): void {
  const checker = findNativeChecker(use.project, config);
  if (!checker) runInPlace.add(use);
  else if (isBuild) requireMirror.add(use);
  else
    reportNoWay(
      use,
      checker,
      'Run that check in a script of its own, or put `fn-macro run` before this command.',
    );
}

/** `--in-place` does not reach Vite's own reads, so a command leaves the mirror only once it has the plugin. */
export function besidePlugin(use: Use, plugin: (use: Use) => unknown, run: () => void): void {
  if (needsNoManualStep(use, () => plugin(use)) || !isMirrored(use.command)) run();
  else reportCopy(use, 'Add the plugin, and run this again.');
}
