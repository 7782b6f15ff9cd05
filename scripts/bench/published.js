import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseSync, Visitor } from 'oxc-parser';
import { IMPORTS } from './sources.js';

const usesOf = name => new RegExp(`(?<![\\w.])${name}\\b`, 'g');

/** Rewrites the arrows that `takes` as calls, where the text makes that easy. The result is only compiled. */
function putCallsIn(code, filename, takes) {
  const macro = /\bfn\b/.test(code) ? 'shorthand' : 'fn';
  const arrows = [];
  new Visitor({
    ArrowFunctionExpression(arrow) {
      const { start, end, params, body, expression, async } = arrow;
      let text = code.slice(body.start, body.end);
      const names = params.map(({ name }) => name);
      if (!expression || async || names.length === 0 || names.includes(undefined)) return;
      if (/=>|\$/.test(names + text) || !takes(arrow, text)) return;
      for (const [index, name] of names.entries())
        text = text.replace(usesOf(name), () => (names.length > 1 ? `$${index + 1}` : '$'));
      arrows.unshift({ start, end, call: `${macro}(${text})` });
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

function sourcesWithCalls(takesFile, takesArrow) {
  return ['rxjs', 'zod'].flatMap(name => {
    const root = fileURLToPath(new URL(`node_modules/${name}/src`, import.meta.url));
    return readdirSync(root, { recursive: true })
      .filter(file => file.endsWith('.ts'))
      .map(file => [file, readFileSync(join(root, file), 'utf8')])
      .filter(([file, code]) => takesFile(file, code))
      .map(([file, code]) => putCallsIn(code, join(root, file), takesArrow))
      .filter(({ calls }) => calls > 0);
  });
}

/** The TypeScript sources of rxjs and zod that have an arrow of one parameter, with calls in their place. */
export function publishedSources() {
  return sourcesWithCalls(
    file => !/test|bench/.test(file),
    ({ params }) => params.length === 1,
  );
}

/**
 * Their files, tests too, that leave the name `fn` free and have a plain arrow: a body of one line
 * that uses each parameter, and no types.
 */
export function sourcesWithPlainArrows() {
  return sourcesWithCalls(
    (_file, code) => !/\bfn\b/.test(code),
    ({ params, returnType, typeParameters }, body) =>
      !returnType &&
      !typeParameters &&
      !body.includes('\n') &&
      params.every(({ name, typeAnnotation }) => !typeAnnotation && usesOf(name).test(body)),
  );
}
