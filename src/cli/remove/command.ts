import { isUtf8 } from 'node:buffer';
import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { readJson } from '../../support/json.js';
import { isInside, resolveRealPath, tryReadDir } from '../../support/paths.js';
import { findWorkspaceRoot } from '../../support/workspace.js';
import { decode } from '../../transform/read/encoding.js';
import { SCRIPT } from '../../transform/read/language.js';
import { count, expandPath, LARGEST_TEXT, reportErrors } from '../expand/expand-file.js';
import { findFiles } from '../expand/find-files.js';
import { Changes, displayPath, parseOptions, printList } from '../init/changes.js';
import { readTomlList, removeFromTomlList } from '../init/config/toml.js';
import { describeInstall, findPackageManager, listPackages } from '../init/packages.js';
import { declaredRange, type Manifest } from '../init/project.js';
import { BUN_LISTS } from '../init/setup/bun.js';
import { holdsNothing, removeSetUp } from './configs.js';
import { removeFromScripts } from './scripts.js';

const MENTION = /fn\.macro|\bfn-macro\b|\bfn\/(?:valid|prefer-fn|prefer-arrow)\b/;
const DEPENDENCY = /"fn\.macro"\s*:\s*"[^"]*"/g;
const CONFIG_FORMAT = /(?:\.(?:[cm]?[jt]s|[jt]sx|jsonc?)|(?:^|[\\/])\.\w+rc)$/;
/** The package manager's own files, which its uninstall command updates. */
const MANAGED =
  /(?:^|[\\/])(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?|\.pnp\.[\w.]+|\.yarn[\\/].*)$/;
/** Code that we cannot expand, and that would stop building once the set-up is gone. */
const OTHER_CODE = /\.(?:mdx|svx|marko|riot|gjs|gts|civet|coffee|es6)$/;

export async function run(args: string[]): Promise<void> {
  const options = parseOptions('remove', args);
  const folder = process.cwd();
  const root = findWorkspaceRoot(folder) ?? folder;
  const packages = listPackages(folder);
  const manager = findPackageManager(root);
  const files = listFiles(packages);
  const changes = new Changes();
  const dependents = files
    .filter(file => basename(file) === 'package.json' && readText(file, changes).match(DEPENDENCY))
    .map(dirname)
    .sort();

  // The sources are planned first, and so written first: a project that is half expanded still builds.
  const results = files.map(file => ({ file, ...expandPath(displayPath(file)) }));
  const errors = [
    ...results.flatMap(({ file, errors, notes }) => [
      ...errors,
      ...(isOtherCode(file, changes) ? notes : []),
    ]),
    ...(root === folder ? [] : findSiblingCalls(folder, root)),
  ];
  if (reportErrors(errors)) return;
  for (const { file, input, output } of results) if (output) changes.plan(file, input, output);
  planConfigs(files, changes);

  const leftovers = files.flatMap(file => listMentions(file, changes));
  const isDone = await changes.apply(options);
  const calls = results.reduce((sum, each) => sum + each.calls, 0);
  if (isDone && calls > 0)
    console.log(
      `Expanded ${count(calls, 'call')}. Run your formatter now: the arrows keep the layout of the calls.`,
    );
  printList('Left to do by hand. These lines still name fn.macro:', leftovers);
  if (!isDone && !options['dry-run']) return;
  if (dependents.length === 0)
    console.log(`No package.json here lists ${PACKAGE_NAME}, so there is nothing to uninstall.`);
  printList(
    'Then uninstall the package:',
    dependents.map(each => describeInstall(manager, 'remove', each)),
  );
}

/** The user's own files, and the configs beside each package.json even if git ignores them. */
function listFiles(packages: string[]): string[] {
  const [root = ''] = packages;
  const folders = packages.filter(each => each === root || !isInside(root, each));
  const configs = packages
    .flatMap(folder => [folder, join(folder, '.vscode')])
    .flatMap(folder => tryReadDir(folder).map(({ name }) => join(folder, name)))
    .filter(file =>
      /^\.\w+rc|config\.|^(?:settings\.json|bunfig\.toml|fn-macro\.preload\.js)$/.test(
        basename(file),
      ),
    )
    .filter(file => statSync(file, { throwIfNoEntry: false })?.isFile());
  return findFiles([...configs, ...folders]).filter(file => !MANAGED.test(file));
}

/** In MDX, an import inside a fenced block is only an example. */
function isOtherCode(file: string, changes: Changes): boolean {
  return (
    OTHER_CODE.test(file) &&
    /['"]fn\.macro['"]/.test(readText(file, changes).replace(/^ *(`{3,}|~{3,})[^]*?^ *\1/gm, ''))
  );
}

/** This package's build also compiles the sources that it imports from the rest of its workspace. */
function findSiblingCalls(folder: string, root: string): string[] {
  const read = (each: string): Partial<Manifest> => readJson<Manifest>(join(each, 'package.json'));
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

function planConfigs(files: string[], changes: Changes): void {
  const edit = (file: string, change: (text: string) => string | undefined): void => {
    const before = changes.read(file);
    if (!before || !isUtf8(before)) return;
    const after = change(before.toString());
    changes.plan(file, before, after === undefined ? undefined : Buffer.from(after));
  };
  const texts = new Map(files.map(file => [file, readText(file, changes)]));
  const candidates = files.filter(file => {
    const text = texts.get(file) ?? '';
    return (
      CONFIG_FORMAT.test(file) &&
      (MENTION.test(text) ||
        ((!SCRIPT.test(file) || basename(file).startsWith('.')) && text.includes('$rest')))
    );
  });
  for (const file of candidates) edit(file, text => removeSetUp(file, text));

  for (const file of candidates.filter(each => basename(each) === 'package.json')) {
    const nextConfig = files.find(
      each => dirname(each) === dirname(file) && basename(each).startsWith('next.config.'),
    );
    const nextChecksTypes =
      !nextConfig || !/ignoreBuildErrors['"]?:\s*true/.test(readText(nextConfig, changes));
    edit(file, text => removeFromScripts(file, text, nextChecksTypes));
  }

  const bunfigs = files.filter(file => basename(file) === 'bunfig.toml');
  const emptied = candidates.filter(
    file => changes.has(file) && holdsNothing(file, readText(file, changes)),
  );
  for (const file of emptied) {
    const isNamed = [...texts].some(
      ([other, text]) =>
        other !== file &&
        !bunfigs.includes(other) &&
        !other.endsWith('.md') &&
        namesFile(other, text, file),
    );
    // Without its own config, Vitest would start to read Vite's.
    const hidesVite =
      basename(file).startsWith('vitest.') &&
      files.some(
        each =>
          dirname(each) === dirname(file) &&
          basename(each).startsWith('vite.config.') &&
          !emptied.includes(each),
      );
    // What imports an emptied module would break, so that one stays whole, and is listed.
    if (isNamed && readText(file, changes).trim() === '') edit(file, () => texts.get(file));
    if (isNamed || hidesVite || resolveRealPath(file) !== file) continue;
    edit(file, () => undefined);
    for (const bunfig of bunfigs) edit(bunfig, text => unlistPreload(bunfig, text, file));
  }
}

/** Whether `other` refers to `file`: by its name from the same folder or below, or by its path from above. */
function namesFile(other: string, text: string, file: string): boolean {
  const name = basename(file).replace(SCRIPT, '');
  const isTsconfig = /^[jt]sconfig/.test(basename(other));
  // A tsconfig names its files exactly, and an import may leave out the extension.
  if (!text.includes(isTsconfig ? basename(file) : name)) return false;
  return isInside(dirname(file), other) || text.includes(`${basename(dirname(file))}/${name}`);
}

/** Gives nothing if bunfig.toml then holds nothing. */
function unlistPreload(bunfig: string, original: string, preload: string): string | undefined {
  let text = original;
  for (const [table, key] of Object.values(BUN_LISTS).toReversed()) {
    const item = readTomlList(text, table, key).find(
      each => resolve(dirname(bunfig), each) === preload,
    );
    if (item) text = removeFromTomlList(text, table, key, item);
  }
  return text !== original && text.trim() === '' ? undefined : text;
}

function listMentions(file: string, changes: Changes): string[] {
  const text = readText(file, changes);
  if (!MENTION.test(text)) return [];
  // The uninstall command removes the dependency.
  const lines = (basename(file) === 'package.json' ? text.replace(DEPENDENCY, '') : text).split(
    '\n',
  );
  return lines.flatMap((line, index) =>
    MENTION.test(line) ? `${displayPath(file)}:${index + 1}: ${line.trim().slice(0, 100)}` : [],
  );
}

/** A binary file or a deleted one is empty. */
function readText(file: string, changes: Changes): string {
  const bytes = statSync(file).size > LARGEST_TEXT ? undefined : changes.read(file);
  const text = bytes ? decode(bytes).text : '';
  return text.includes('\0') ? '' : text;
}
