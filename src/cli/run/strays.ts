// The mirror has no import of the macro, so TypeScript does report a forgotten `fn` there. But it
// advises installing the types of jQuery.
import { readScripts, readStrays } from '../../transform/read/strays.js';
import { readAsTypeScriptDoes } from '../../typescript/read-file.js';
import { labelMessage } from '../../virtual/diagnostics.js';

const UNKNOWN_PLACEHOLDER =
  /Cannot find name '(\$(?:\d|rest)?)'\.(?: Do you need to install [^\r\n]*(?:`|tsconfig)\.)?/;

/** Puts our message in place of TypeScript's, if the line is about a stray in the file at `path`. */
export function explainStray(line: string, path: string | undefined): string {
  if (path === undefined) return line;
  return line.replace(UNKNOWN_PLACEHOLDER, (original, name: string) => {
    const scripts = readScripts(readAsTypeScriptDoes(path) ?? '', path);
    const stray = scripts && readStrays(scripts).find(each => each.name === name);
    return stray ? labelMessage(stray) : original;
  });
}
