import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { UsageError } from '../cli/usage-error.js';
import { SUPPORTED_ID } from '../transform/language.js';

interface Rules {
  folder: string;
  patterns: Ignore;
}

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
  return [...new Map(files.map(file => [realpathSync(file), file])).values()];
}

function sourcesIn(folder: string, inherited: Rules[]): string[] {
  const rules = [...inherited, ...rulesIn(resolve(folder), '.gitignore')];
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

/** The rules that `folder` inherits, from the root of its repository down. */
function rulesAbove(folder: string): Rules[] {
  if (existsSync(join(folder, '.git'))) return rulesIn(folder, '.git/info/exclude');
  const parent = dirname(folder);
  if (parent === folder) return [];
  const rules = [...rulesAbove(parent), ...rulesIn(parent, '.gitignore')];
  // Whoever names an ignored folder wants its files.
  return isIgnored(folder, true, rules) ? [] : rules;
}

function rulesIn(folder: string, name: string): Rules[] {
  const file = join(folder, name);
  return existsSync(file)
    ? [{ folder, patterns: ignore({ ignorecase: false }).add(readFileSync(file, 'utf8')) }]
    : [];
}

/** The nearest file that has a word on it decides. */
function isIgnored(path: string, isFolder: boolean, rules: Rules[]): boolean {
  for (const { folder, patterns } of rules.toReversed()) {
    const { ignored, unignored } = patterns.test(
      relative(folder, path).replaceAll(sep, '/') + (isFolder ? '/' : ''),
    );
    if (ignored || unignored) return ignored;
  }
  return false;
}
