// The files that `remove` reads, and the lines in them that it leaves to the user.
import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { findFiles } from '../support/find-files.js';
import { isInside, tryReadDir } from '../support/paths.js';
import { MENTION, readPlannedText } from './plan-remove.js';
import { Changes } from './project/changes.js';
import { displayPath } from './project/report.js';
import { TOOLS } from './tools/index.js';
import { EXTENSION_FILE } from './tools/vscode.js';

export const DEPENDENCY = /"fn\.macro"\s*:\s*"[^"]*"/g;
/** The package manager's own files, which its uninstall command updates. */
const MANAGED =
  /(?:^|[\\/])(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?|\.pnp\.[\w.]+|\.yarn[\\/].*)$/;

/** The user's own files, and the configs beside each package.json even if git ignores them. */
export function listFilesToSearch(packages: string[]): string[] {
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
    .concat(packages.map(folder => join(folder, EXTENSION_FILE)))
    .filter(file => statSync(file, { throwIfNoEntry: false })?.isFile());
  return findFiles([...configs, ...folders]).filter(file => !MANAGED.test(displayPath(file)));
}

export function listMentions(file: string, changes: Changes): string[] {
  const text = readPlannedText(file, changes);
  if (!MENTION.test(text)) return [];
  // The uninstall command removes the dependency.
  const rest = basename(file) === 'package.json' ? text.replace(DEPENDENCY, '') : text;
  return listLines(file, rest, MENTION);
}

/** The lines that a manual step may have left, each group followed by what to do about it. */
export function listTraces(files: string[], changes: Changes): string[] {
  const traces = TOOLS.flatMap(tool => tool.traces ?? []);
  const unchanged = new Changes();
  return traces.flatMap(({ file: name, line, evidence, advice }) => {
    const lines = files
      .filter(file => name.test(basename(file)))
      .flatMap(file => listLines(file, readPlannedText(file, changes), line));
    const wasTaken =
      lines.length > 0 && files.some(file => evidence.test(readPlannedText(file, unchanged)));
    return wasTaken ? [...lines, advice] : [];
  });
}

function listLines(file: string, text: string, pattern: RegExp): string[] {
  if (!pattern.test(text)) return [];
  return text
    .split('\n')
    .flatMap((line, index) =>
      pattern.test(line) ? `${displayPath(file)}:${index + 1}: ${line.trim().slice(0, 100)}` : [],
    );
}
