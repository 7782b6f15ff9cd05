// Reads package.json, and edits its scripts.
import { readJson } from '../../support/json.js';
import { applyEdits, type Edit } from '../../transform/write/edit.js';
import { Uncertain, type ConfigFile } from '../config/read.js';

export interface PackageJson {
  name: string;
  type: string;
  main: string;
  packageManager: string;
  scripts: Record<string, unknown>;
  dependencies: Record<string, string>;
  devDependencies: Record<string, string>;
  optionalDependencies: Record<string, string>;
  bin: string | Record<string, string>;
  babel: unknown;
  jest: unknown;
  prettier: unknown;
  eslintConfig: unknown;
}

/** The script that `init` writes for Knip to read. It runs nothing. */
export const KNIP_SCRIPT = 'fn-macro:knip';

export function readManifest(file: string): Partial<PackageJson> {
  // The root of a pnpm workspace need not have one.
  return readJson<PackageJson>(file);
}

export function listScripts(manifest: Partial<PackageJson>): Map<string, string> {
  // A key such as "//" holds a comment.
  const entries = Object.entries(manifest.scripts ?? {}).filter(
    (entry): entry is [string, string] =>
      typeof entry[1] === 'string' && !entry[0].startsWith('//') && entry[0] !== KNIP_SCRIPT,
  );
  return new Map(entries);
}

export function declaredRange(manifest: Partial<PackageJson>, name: string): string | undefined {
  return manifest.dependencies?.[name] ?? manifest.devDependencies?.[name];
}

/** Applies sorted edits to a script inside package.json, keeping the escapes in the rest of it. */
export function editScriptText(manifest: ConfigFile, name: string, edits: Edit[]): string {
  const literal = manifest.get(['scripts', name]);
  if (!literal) throw new Uncertain('the script is not a plain string');
  // Each match is one character of the script, and the last is the closing quote.
  const characters = Array.from(
    manifest
      .source(literal)
      .slice(1)
      .matchAll(/\\u.{4}|\\.|[^]/g),
  );
  const locate = (offset: number): number => literal.start + 1 + (characters[offset]?.index ?? 0);
  return applyEdits(
    manifest.text,
    edits.map(({ start, end, text }) => ({
      start: locate(start),
      end: locate(end),
      text: JSON.stringify(text).slice(1, -1),
    })),
  );
}
