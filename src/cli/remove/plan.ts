// Plans the removal of the set-up from all of a project's configs and scripts.
import { isUtf8 } from 'node:buffer';
import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { parseJson } from '../../support/json.js';
import { isInside, resolveRealPath } from '../../support/paths.js';
import { decode } from '../../transform/read/encoding.js';
import { SCRIPT } from '../../transform/read/language.js';
import { LARGEST_TEXT } from '../expand/expand-file.js';
import type { Changes } from '../init/changes.js';
import { readTomlList, removeFromTomlList } from '../init/config/toml.js';
import { BUN_LISTS } from '../init/setup/bun.js';
import { holdsNothing, removeSetUp } from './configs.js';
import { removeFromScripts } from './scripts.js';

export const MENTION = /fn\.macro|\bfn-macro\b|\bfn\/(?:valid|prefer-fn|prefer-arrow)\b/;
const CONFIG_FORMAT = /(?:\.(?:[cm]?[jt]s|[jt]sx|jsonc?)|(?:^|[\\/])\.\w+rc)$/;

export function planSetUpRemoval(files: string[], changes: Changes): void {
  const texts = new Map(files.map(file => [file, readText(file, changes)]));
  // An .eslintrc has our globals, but not our name.
  const candidates = [...texts]
    .filter(
      ([file, text]) => CONFIG_FORMAT.test(file) && (MENTION.test(text) || text.includes('$rest')),
    )
    .map(([file]) => file);
  for (const file of candidates) editFile(changes, file, text => removeSetUp(file, text));

  for (const file of candidates.filter(each => basename(each) === 'package.json')) {
    const nextConfig = findSibling(files, file, 'next.config.');
    const nextChecksTypes =
      !nextConfig || !/ignoreBuildErrors['"]?:\s*true/.test(readText(nextConfig, changes));
    editFile(changes, file, text => removeFromScripts(file, text, nextChecksTypes));
  }

  const emptied = candidates.filter(
    file => changes.has(file) && holdsNothing(file, readText(file, changes)),
  );
  for (const file of emptied) {
    // Without its own config, Vitest would start to read Vite's.
    const hidden = basename(file).startsWith('vitest.') && findSibling(files, file, 'vite.config.');
    const isNeeded =
      (hidden && !emptied.includes(hidden)) ||
      resolveRealPath(file) !== file ||
      [...texts].some(([other, text]) => other !== file && dependsOn(other, text, file));
    if (!isNeeded) {
      editFile(changes, file, () => undefined);
      for (const bunfig of files.filter(each => basename(each) === 'bunfig.toml'))
        editFile(changes, bunfig, text => unlistPreload(bunfig, text, file));
    } else if (readText(file, changes).trim() === '') {
      // What imports an emptied module would break, so it stays whole, and is listed.
      editFile(changes, file, () => texts.get(file));
    }
  }
}

/** `change` gives the new text, or nothing to delete the file. */
function editFile(
  changes: Changes,
  file: string,
  change: (text: string) => string | undefined,
): void {
  const before = changes.read(file);
  if (!before || !isUtf8(before)) return;
  const after = change(before.toString());
  changes.plan(file, before, after === undefined ? undefined : Buffer.from(after));
}

function findSibling(files: string[], file: string, prefix: string): string | undefined {
  return files.find(each => dirname(each) === dirname(file) && basename(each).startsWith(prefix));
}

/** Whether `other` would break without `file`, as an import, a script or a Dockerfile may. */
function dependsOn(other: string, text: string, file: string): boolean {
  const [name, otherName] = [basename(file), basename(other)];
  const stem = name.replace(SCRIPT, '');
  if (!isInside(dirname(file), other))
    return text.includes(`${basename(dirname(file))}/${stem}`) && !other.endsWith('.md');
  if (SCRIPT.test(other)) return text.includes(`./${stem}`);
  if (/^[jt]sconfig/.test(otherName)) {
    const { files, include } = parseJson<{ files: unknown; include: unknown }>(text);
    return String(files).includes(name) || String(include).endsWith(name);
  }
  const onlyMentions =
    /(?:ignore|\.md|\.jsonc?|^bunfig\.toml)$/.test(otherName) && otherName !== 'package.json';
  return !onlyMentions && text.includes(name);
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

/** A binary file or a deleted one is empty. */
export function readText(file: string, changes: Changes): string {
  const bytes = statSync(file).size > LARGEST_TEXT ? undefined : changes.read(file);
  const text = bytes ? decode(bytes).text : '';
  return text.includes('\0') ? '' : text;
}
