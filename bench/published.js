import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseSync, Visitor } from 'oxc-parser';
import { IMPORTS } from './sources.js';

/** Rewrites `x => body` as a call where the text makes that easy. The result is only compiled. */
function putCallsIn(code, filename) {
  const macro = /\bfn\b/.test(code) ? 'shorthand' : 'fn';
  const arrows = [];
  new Visitor({
    ArrowFunctionExpression({ start, end, params, body, expression, async }) {
      const text = code.slice(body.start, body.end);
      const name = params.length === 1 && params[0].name;
      if (!expression || async || !name || /=>|\$/.test(name + text)) return;
      const call = `${macro}(${text.replace(new RegExp(`(?<![\\w.])${name}\\b`, 'g'), () => '$')})`;
      arrows.unshift({ start, end, call });
    },
  }).visit(parseSync(filename, code).program);

  for (const { start, end, call } of arrows) code = code.slice(0, start) + call + code.slice(end);
  // One flat string, as a host would read it from disk.
  return {
    filename,
    code: Buffer.from(IMPORTS.macro.replace('fn', macro) + code).toString(),
    calls: arrows.length,
  };
}

/** The TypeScript sources of rxjs and zod that have a short arrow, with calls in their place. */
export function publishedSources() {
  return ['rxjs', 'zod'].flatMap(name => {
    const root = fileURLToPath(new URL(`node_modules/${name}/src`, import.meta.url));
    return readdirSync(root, { recursive: true })
      .filter(file => file.endsWith('.ts') && !/test|bench/.test(file))
      .map(file => [readFileSync(join(root, file), 'utf8'), join(root, file)])
      .map(([code, filename]) => putCallsIn(code, filename))
      .filter(({ calls }) => calls > 0);
  });
}
