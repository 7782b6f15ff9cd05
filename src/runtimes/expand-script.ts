import { MacroError } from '../core/error.js';
import { expand, type Expansion } from '../transform/expand.js';
import { SCRIPT } from '../transform/read/language.js';

/** A runtime also runs files of other names, such as a command with no extension, as `otherwise`. */
export function expandScript(
  code: string,
  filename: string,
  otherwise: 'js' | 'tsx',
): Expansion | undefined {
  if (SCRIPT.test(filename)) return expand(code, filename);
  try {
    return expand(code, `${filename}.${otherwise}`);
  } catch (error) {
    if (!(error instanceof MacroError)) throw error;
    // It may be a language that a later hook compiles.
    if (error.code === 'syntax-error') return undefined;
    throw new MacroError({ code: error.code, message: error.reason }, filename, code, error.loc);
  }
}
