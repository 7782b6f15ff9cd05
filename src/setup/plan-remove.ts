// Plans the removal of the set-up from all of a project's configs and scripts.
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parseJson } from '../support/json.js';
import { isInside, resolveRealPath } from '../support/paths.js';
import { LARGEST_TEXT, decode } from '../transform/read/encoding.js';
import { ANY_SCRIPT, SCRIPT } from '../transform/read/language.js';
import { ConfigFile } from './config/read.js';
import { replaceCheck } from './edits/check.js';
import { holdsNothing } from './edits/new-file.js';
import type { Changes } from './project/changes.js';
import { editScriptText, listScripts, type PackageJson } from './project/manifest.js';
import { parseScript } from './project/parse-script.js';
import { removeSetUp } from './remove-from-config.js';
import { TOOLS, listConfigSearches, listEdits } from './tools/index.js';
import { isWorkspaceExtension, removeWorkspaceExtension } from './tools/vscode.js';

export const MENTION = /fn\.macro|\bfn-macro\b|\bfn\/(?:valid|prefer-fn|prefer-arrow)\b/;
const CONFIG_FORMAT = new RegExp(String.raw`(?:\.(?:${ANY_SCRIPT}|jsonc?)|(?:^|[\\/])\.\w+rc)$`);

export function planSetUpRemoval(files: string[], changes: Changes): void {
  for (const file of files.filter(isWorkspaceExtension)) removeWorkspaceExtension(file, changes);
  const texts = new Map(files.map(file => [file, readPlannedText(file, changes)]));
  // An .eslintrc has our globals, but not our name.
  const candidates = [...texts]
    .filter(
      ([file, text]) => CONFIG_FORMAT.test(file) && (MENTION.test(text) || text.includes('$rest')),
    )
    .map(([file]) => file);
  for (const file of candidates) changes.edit(file, text => removeSetUp(file, text));
  for (const file of candidates.filter(each => basename(each) === 'package.json'))
    changes.edit(file, text => removeFromScripts(file, text, changes));

  const emptied = candidates.filter(
    file =>
      changes.has(file) && holdsNothing(readPlannedText(file, changes), listConfigSearches(file)),
  );
  for (const file of emptied) {
    const isNeeded =
      listHiddenBy(file).some(hidden => texts.has(hidden) && !emptied.includes(hidden)) ||
      resolveRealPath(file) !== file ||
      [...texts].some(
        ([other, text]) =>
          other !== file &&
          dependsOn(other, changes.has(other) ? readPlannedText(other, changes) : text, file),
      );
    if (!isNeeded && TOOLS.every(tool => tool.release?.(file, files, changes) ?? true)) {
      changes.edit(file, () => undefined);
    } else if (readPlannedText(file, changes).trim() === '') {
      // What imports an emptied module would break, so it stays whole, and is listed.
      changes.edit(file, () => texts.get(file));
    }
  }
}

function removeFromScripts(file: string, text: string, changes: Changes): string {
  const declared = listEdits().flatMap(edit => (edit.kind === 'script' ? edit.remove : []));
  const undos = [...new Set(declared), replaceCheck];
  const read = (name: string): string => changes.read(join(dirname(file), name))?.toString() ?? '';
  const scripts = listScripts(parseJson<PackageJson>(text));
  for (const [name, script] of scripts) {
    const commands =
      parseScript(script, dirname(file), scripts)?.filter(({ isEditable }) => isEditable) ?? [];
    const edit = undos.map(undo => undo({ text: script, commands, read })).find(Boolean);
    if (edit)
      return removeFromScripts(
        file,
        editScriptText(new ConfigFile(file, text), name, [edit]),
        changes,
      );
  }
  return text;
}

/** The configs that a tool would start to read without this one, as Vitest would Vite's. */
function listHiddenBy(file: string): string[] {
  return listConfigSearches(file)
    .flatMap(({ names, fallback }) => [...names, ...(fallback?.names ?? [])])
    .map(name => join(dirname(file), name));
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
  // An item of a list is left to the tool's `release`.
  if (otherName.endsWith('.toml') && text.includes(`"./${name}"`)) return false;
  const onlyMentions =
    /(?:ignore|\.md|\.jsonc?|^bunfig\.toml)$/.test(otherName) && otherName !== 'package.json';
  return !onlyMentions && text.includes(name);
}

/** A binary file or a deleted one is empty. */
export function readPlannedText(file: string, changes: Changes): string {
  const bytes = statSync(file).size > LARGEST_TEXT ? undefined : changes.read(file);
  const text = bytes ? decode(bytes).text : '';
  return text.includes('\0') ? '' : text;
}
