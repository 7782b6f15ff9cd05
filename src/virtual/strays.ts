// Our declarations make every placeholder a global, so TypeScript accepts a stray one. This finds
// those that it would reject without them.
import { MAY_HAVE_STRAY } from '../core/strays.js';
import { isScript, MENTIONS_PACKAGE } from '../transform/read/language.js';
import {
  readDeclaredGlobals,
  readScripts,
  readStrays,
  type Stray,
} from '../transform/read/strays.js';

/** TypeScript's codes for an unknown name. Two of them advise installing the types of jQuery. */
export const UNKNOWN_NAME: ReadonlySet<number> = new Set([2304, 2552, 2581, 2592, 18004]);

const OUR_GLOBALS = /[\\/]runtime-types[\\/]index\.d\.cts$/;
const CHECK_DIRECTIVE = /^\s*\/\/+\s*@ts-(no)?check\b/m;
const IGNORE_DIRECTIVE = /(?:\/\/|\/\*)[/*\s]*@ts-(?:ignore|expect-error)/;

interface ProgramFile {
  fileName: string;
  text: string;
}

const globalsByFile = new WeakMap<ProgramFile, string[]>();

/** The strays in code that TypeScript checks. The caller must drop those that are real globals. */
export function findCheckedStrays(code: string, path: string, checksJs: () => boolean): Stray[] {
  const isChecked = isScript(path) || path.endsWith('.vue');
  const scripts = isChecked && MAY_HAVE_STRAY.test(code) ? readScripts(code, path) : undefined;
  if (!scripts) return [];

  const directive = CHECK_DIRECTIVE.exec(scripts.code);
  // As with the macro's other errors, JavaScript that imports it needs no `checkJs`.
  const isOn = directive
    ? !directive[1]
    : scripts.syntax !== 'jsx' || MENTIONS_PACKAGE.test(code) || checksJs();
  return isOn ? readStrays(scripts).filter(({ start }) => !isSuppressed(code, start)) : [];
}

function isSuppressed(code: string, offset: number): boolean {
  const above = code.slice(0, code.lastIndexOf('\n', offset) + 1).trimEnd();
  return IGNORE_DIRECTIVE.test(above.slice(above.lastIndexOf('\n') + 1));
}

export function isOurGlobals(path: string): boolean {
  return OUR_GLOBALS.test(path);
}

/** The placeholders' names that a program's files, other than ours, make global. */
export function findOtherGlobals(files: Iterable<ProgramFile>): Set<string> {
  const names = new Set<string>();
  for (const file of files) {
    if (isOurGlobals(file.fileName)) continue;
    const declared = globalsByFile.get(file) ?? readDeclaredGlobals(file.text, file.fileName);
    globalsByFile.set(file, declared);
    for (const name of declared) names.add(name);
  }
  return names;
}
