import { basename, dirname, join } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { DEPENDENCY, listFilesToSearch, listMentions, listTraces } from '../../setup/leftovers.js';
import { planSetUpRemoval, readPlannedText } from '../../setup/plan-remove.js';
import { Changes } from '../../setup/project/changes.js';
import { declaredRange, type PackageJson } from '../../setup/project/manifest.js';
import { describeInstall, findPackageManager, listPackages } from '../../setup/project/packages.js';
import { displayPath, printList } from '../../setup/project/report.js';
import { findFiles } from '../../support/find-files.js';
import { readJson } from '../../support/json.js';
import { findWorkspaceRoot } from '../../support/workspace.js';
import { nameParameters } from '../../transform/write/naming/name-parameters.js';
import { parseOptions } from '../change-options.js';
import { count, expandPath, reportErrors } from '../expand/expand-file.js';

/** Code that we cannot expand, and that would stop building once the set-up is gone. */
const OTHER_CODE = /\.(?:mdx|svx|marko|riot|gjs|gts|civet|coffee|es6)$/;

export async function run(args: string[]): Promise<void> {
  const options = parseOptions('remove', args);
  const folder = process.cwd();
  const root = findWorkspaceRoot(folder) ?? folder;
  const packages = listPackages(folder);
  const manager = findPackageManager(root);
  const files = listFilesToSearch(packages);
  const changes = new Changes();
  const dependents = files
    .filter(
      file => basename(file) === 'package.json' && readPlannedText(file, changes).match(DEPENDENCY),
    )
    .map(dirname)
    .sort();

  // The sources are planned first, and so written first: a project that is half expanded still builds.
  const results = files.map(file => ({ file, ...expandPath(displayPath(file), nameParameters) }));
  const errors = [
    ...results.flatMap(({ file, errors, notes }) => [
      ...errors,
      ...(isOtherCode(file, changes) ? notes : []),
    ]),
    ...(root === folder ? [] : findSiblingCalls(folder, root)),
  ];
  if (reportErrors(errors)) return;
  for (const { file, input, output } of results) if (output) changes.plan(file, input, output);
  planSetUpRemoval(files, changes);

  const leftovers = files.flatMap(file => listMentions(file, changes));
  const traces = listTraces(files, changes);
  const isDone = await changes.apply(options);
  const calls = results.reduce((sum, each) => sum + each.calls, 0);
  if (isDone && calls > 0)
    console.log(
      `Expanded ${count(calls, 'call')}. Run your formatter now: the arrows keep the layout of the calls.`,
    );
  printList('Left to do by hand. These lines still name fn.macro:', leftovers);
  printList('Check these lines, which may have served only fn.macro:', traces);
  if (!isDone && !options['dry-run']) return;
  if (dependents.length === 0)
    console.log(`No package.json here lists ${PACKAGE_NAME}, so there is nothing to uninstall.`);
  printList(
    'Then uninstall the package:',
    dependents.map(each => describeInstall(manager, 'remove', each)),
  );
}

/** In MDX, an import inside a fenced block is only an example. */
function isOtherCode(file: string, changes: Changes): boolean {
  return (
    OTHER_CODE.test(file) &&
    /['"]fn\.macro['"]/.test(
      readPlannedText(file, changes).replace(/^ *(`{3,}|~{3,})[^]*?^ *\1/gm, ''),
    )
  );
}

/** This package's build also compiles the sources that it imports from the rest of its workspace. */
function findSiblingCalls(folder: string, root: string): string[] {
  const read = (each: string): Partial<PackageJson> =>
    readJson<PackageJson>(join(each, 'package.json'));
  const siblings = listPackages(root).filter(each => each !== root);
  const reached = new Set([folder]);
  for (const each of reached) {
    const manifest = read(each);
    for (const sibling of siblings)
      if (declaredRange(manifest, read(sibling).name ?? '')) reached.add(sibling);
  }
  return [...reached]
    .filter(each => each !== folder && findFiles([each]).some(file => expandPath(file).calls > 0))
    .map(
      each =>
        `${displayPath(each)}: This package has calls, and yours depends on it. Run \`fn-macro remove\` there first, or in ${displayPath(root)}.`,
    );
}
