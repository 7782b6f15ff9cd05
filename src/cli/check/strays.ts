// Reports a forgotten `fn`, which tsc accepts because our declarations make `$` a global.
import { basename } from 'node:path';
import type { Mirror } from '../../mirror/types.js';
import { isSupportedFile } from '../../transform/read/language.js';
import type { Stray } from '../../transform/read/strays.js';
import { readAsTypeScriptDoes } from '../../typescript/read-file.js';
import { labelMessage, MACRO_ERROR_CODE } from '../../virtual/diagnostics.js';
import { findCheckedStrays, findOtherGlobals, UNKNOWN_NAME } from '../../virtual/strays.js';
import { formatError, type Diagnostic } from './diagnostics.js';

interface FileWithStrays {
  filename: string;
  source: string;
  strays: Stray[];
}

export type FindStrays = (checksJs: boolean) => FileWithStrays[];

/** It reads the whole workspace, since tsc has not yet said which files are in a project. */
export function createStrayFinder(mirror: Mirror): FindStrays {
  const cache = new Map<boolean, FileWithStrays[]>();
  return checksJs => {
    const files = cache.get(checksJs) ?? findFilesWithStrays(mirror, checksJs);
    cache.set(checksJs, files);
    return files;
  };
}

function findFilesWithStrays({ manifest }: Mirror, checksJs: boolean): FileWithStrays[] {
  return [...manifest].flatMap(([filename, facts]) => {
    const { kind, isOutput, hasNoStray, ignoredFolder = '' } = facts;
    // A cache such as `.next` is large, and not for the user to fix.
    const isGenerated = isOutput || basename(ignoredFolder).startsWith('.');
    if (kind !== 'file' || isGenerated || hasNoStray || !isSupportedFile(filename)) return [];
    const source = readAsTypeScriptDoes(filename) ?? '';
    const strays = findCheckedStrays(source, filename, () => checksJs);
    return strays.length > 0 ? [{ filename, source, strays }] : [];
  });
}

/** The errors for the files that are `listed` in a project, unless it has a global of that name. */
export function formatStrays(
  files: FileWithStrays[],
  listed: string[],
  pretty: boolean,
): Diagnostic[] {
  const inProject = files.filter(({ filename }) => listed.includes(filename));
  if (inProject.length === 0) return [];
  const globals = findOtherGlobals(
    listed.map(fileName => ({ fileName, text: readAsTypeScriptDoes(fileName) ?? '' })),
  );
  return inProject.flatMap(file =>
    file.strays
      .filter(({ name }) => !globals.has(name))
      .map(stray =>
        formatError(
          file,
          { ...stray, code: MACRO_ERROR_CODE, message: labelMessage(stray) },
          pretty,
        ),
      ),
  );
}

/** Without our globals, tsc reports a stray too, and may blame jQuery. */
export function isReplacedBy(
  strays: Diagnostic[],
  { code, file, line, column }: Diagnostic,
): boolean {
  return (
    UNKNOWN_NAME.has(code) &&
    strays.some(stray => stray.file === file && stray.line === line && stray.column === column)
  );
}
