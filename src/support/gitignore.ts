// Applies `.gitignore` files without running git.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { Ignore } from 'ignore';
import { loadIgnore } from './libraries.js';
import { ancestorPaths, isInside, withSlashes } from './paths.js';

/** The patterns of one ignore file, which are relative to `folder`. */
export interface Rules {
  folder: string;
  patterns: Ignore;
}

function createPatterns(): Ignore {
  return loadIgnore()({ ignorecase: false });
}

export function listUnignoredFiles(folder: string): string[] {
  return listBelow(folder, inheritedRules(resolve(folder)));
}

function listBelow(folder: string, inherited: Rules[]): string[] {
  const rules = enterFolder(folder, inherited);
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
    return entry.isDirectory() ? listBelow(path, rules) : [path];
  });
}

/** The rules that apply inside `folder`: the inherited ones, and its own `.gitignore`. */
export function enterFolder(folder: string, inherited: Rules[]): Rules[] {
  return [
    ...inherited.map(each => unignoreFolder(folder, each)),
    ...readRules(resolve(folder), '.gitignore'),
  ];
}

/** The rules that `folder` inherits, from the root of its repository or else the working directory. */
export function inheritedRules(folder: string): Rules[] {
  const ancestors = ancestorPaths(folder).reverse();
  let top = ancestors.findLastIndex(each => existsSync(join(each, '.git')));
  if (top < 0) top = ancestors.indexOf(process.cwd());
  const root = ancestors[top];
  if (root === undefined) return [];

  let rules = readRules(root, '.git/info/exclude');
  for (const ancestor of ancestors.slice(top, -1)) {
    rules = [
      ...rules.map(each => unignoreFolder(ancestor, each)),
      ...readRules(ancestor, '.gitignore'),
    ];
  }
  return rules;
}

/**
 * A folder may be entered although a rule ignores it: the user named it, or a nearer `!` rule
 * included it. That rule must then not hide the files inside.
 */
function unignoreFolder(entered: string, rules: Rules): Rules {
  if (rules.folder === resolve(entered) || !isIgnored(entered, true, [rules])) return rules;
  const exception = `!/${relativePath(rules.folder, entered).replace(/[*?[\]\\]/g, '\\$&')}/`;
  return { ...rules, patterns: createPatterns().add(rules.patterns).add(exception) };
}

function relativePath(folder: string, path: string): string {
  return withSlashes(relative(folder, path));
}

function readRules(folder: string, name: string): Rules[] {
  const file = join(folder, name);
  return existsSync(file)
    ? [{ folder, patterns: createPatterns().add(readFileSync(file, 'utf8')) }]
    : [];
}

/** Whether `file` is ignored, or a folder between it and `top` is. Neither need exist. */
export function isIgnoredBelow(top: string, file: string): boolean {
  const steps = ancestorPaths(file).filter(path => path !== top && isInside(top, path));
  let rules = inheritedRules(top);
  return steps.reverse().some(step => {
    rules = enterFolder(dirname(step), rules);
    return isIgnored(step, step !== file, rules);
  });
}

/** The nearest ignore file with a matching pattern decides. */
export function isIgnored(path: string, isFolder: boolean, rules: Rules[]): boolean {
  for (const { folder, patterns } of rules.toReversed()) {
    const { ignored, unignored } = patterns.test(
      relativePath(folder, path) + (isFolder ? '/' : ''),
    );
    if (ignored || unignored) return ignored;
  }
  return false;
}
