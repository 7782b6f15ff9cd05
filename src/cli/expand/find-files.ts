import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { withSlashes } from '../../support/slashes.js';
import { uniqueBy } from '../../support/unique.js';
import { UsageError } from '../../support/usage-error.js';
import { SUPPORTED_ID } from '../../transform/read/language.js';

interface Rules {
  folder: string;
  patterns: Ignore;
}

const CASE_SENSITIVE = { ignorecase: false };

/** The named files, and the sources in the named folders. A file reached twice is listed once. */
export function findFiles(paths: string[]): string[] {
  const files = paths.flatMap(path => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new UsageError(`There is no file or folder "${path}".`);
    if (stats.isDirectory()) return sourcesIn(path, rulesAbove(resolve(path)));
    if (SUPPORTED_ID.test(path)) return [path];
    throw new UsageError(
      `"${path}" is not JavaScript, TypeScript, Vue or Svelte, to judge by its name.`,
    );
  });
  return uniqueBy(files, file => realpathSync(file));
}

function sourcesIn(folder: string, inherited: Rules[]): string[] {
  const rules = [
    ...inherited.map(each => admitting(folder, each)),
    ...rulesIn(resolve(folder), '.gitignore'),
  ];
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) =>
    a.name < b.name ? -1 : 1,
  );
  return entries.flatMap(entry => {
    const path = join(folder, entry.name);
    if (
      entry.name === 'node_modules' ||
      entry.name === '.git' ||
      isIgnored(path, entry.isDirectory(), rules)
    )
      return [];
    // Like git, this does not follow a link to a folder.
    if (entry.isDirectory()) return sourcesIn(path, rules);
    return SUPPORTED_ID.test(entry.name) && statSync(path, { throwIfNoEntry: false })?.isFile()
      ? [path]
      : [];
  });
}

/** The rules that `folder` inherits, from the root of its repository or else the working directory. */
function rulesAbove(folder: string): Rules[] {
  const ancestors = [folder];
  while (dirname(ancestors[0]!) !== ancestors[0]) ancestors.unshift(dirname(ancestors[0]!));
  let top = ancestors.findLastIndex(each => existsSync(join(each, '.git')));
  if (top < 0) top = ancestors.indexOf(process.cwd());
  if (top < 0) return [];

  let rules = rulesIn(ancestors[top]!, '.git/info/exclude');
  for (const ancestor of ancestors.slice(top, -1)) {
    rules = [...rules.map(each => admitting(ancestor, each)), ...rulesIn(ancestor, '.gitignore')];
  }
  return rules;
}

/** Once a folder is entered, by name or by a nearer `!` rule, a rule against it says nothing of its files. */
function admitting(entered: string, rules: Rules): Rules {
  if (rules.folder === resolve(entered) || !isIgnored(entered, true, [rules])) return rules;
  const exception = `!/${pathFrom(rules.folder, entered).replace(/[*?[\]\\]/g, '\\$&')}/`;
  return { ...rules, patterns: ignore(CASE_SENSITIVE).add(rules.patterns).add(exception) };
}

function pathFrom(folder: string, path: string): string {
  return withSlashes(relative(folder, path));
}

function rulesIn(folder: string, name: string): Rules[] {
  const file = join(folder, name);
  return existsSync(file)
    ? [{ folder, patterns: ignore(CASE_SENSITIVE).add(readFileSync(file, 'utf8')) }]
    : [];
}

/** The nearest file that has a word on it decides. */
function isIgnored(path: string, isFolder: boolean, rules: Rules[]): boolean {
  for (const { folder, patterns } of rules.toReversed()) {
    const { ignored, unignored } = patterns.test(pathFrom(folder, path) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}
