// What `.gitignore` files say, without asking git.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { upFrom, withSlashes } from './paths.js';

export interface Rules {
  folder: string;
  patterns: Ignore;
}

const CASE_SENSITIVE = { ignorecase: false };

export function unignoredFiles(folder: string): string[] {
  return filesIn(folder, rulesAbove(resolve(folder)));
}

function filesIn(folder: string, inherited: Rules[]): string[] {
  const rules = rulesWithin(folder, inherited);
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
    return entry.isDirectory() ? filesIn(path, rules) : [path];
  });
}

export function rulesWithin(folder: string, inherited: Rules[]): Rules[] {
  return [
    ...inherited.map(each => admitting(folder, each)),
    ...rulesIn(resolve(folder), '.gitignore'),
  ];
}

/** The rules that `folder` inherits, from the root of its repository or else the working directory. */
export function rulesAbove(folder: string): Rules[] {
  const ancestors = upFrom(folder).reverse();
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
export function isIgnored(path: string, isFolder: boolean, rules: Rules[]): boolean {
  for (const { folder, patterns } of rules.toReversed()) {
    const { ignored, unignored } = patterns.test(pathFrom(folder, path) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}
