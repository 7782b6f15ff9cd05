import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { succeeds } from '../../support/project.js';
import { readFiles } from '../cli/apps.js';
import { IMPORT } from '../cli/starters.js';

/** The text with `$ => body` for each `fn(body)`. Lines keep their numbers. */
function withArrows(text) {
  const start = text.lastIndexOf('fn(');
  if (start === -1) return text.replace(IMPORT, '');
  let end = start + 'fn('.length;
  for (let depth = 0; text[end] !== ')' || depth > 0; end++)
    depth += { '(': 1, ')': -1 }[text[end]] ?? 0;
  const body = text.slice(start + 'fn('.length, end);
  return withArrows(`${text.slice(0, start)}$ => ${body}${text.slice(end + 1)}`);
}

export const twinOf = files =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, withArrows(text)]));

/**
 * What the tool's own `command` writes to `output` from arrows, and what `script` writes from calls.
 * Both run in one folder, so paths are the same, and neither gets the other's `caches`.
 */
export function buildBoth(app, files, { command: [tool, ...args], script, output, caches = [] }) {
  function build(sources, ...command) {
    for (const folder of [output, ...caches])
      rmSync(join(app.folder, folder), { recursive: true, force: true });
    app.write(sources);
    succeeds(app.run(...command));
    return readFiles(join(app.folder, output));
  }
  return {
    arrows: build(twinOf(files), 'npm', 'exec', '--no', '--', tool, ...args),
    calls: build(files, 'npm', 'run', ...script),
  };
}
