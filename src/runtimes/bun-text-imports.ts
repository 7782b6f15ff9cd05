// Bun gives an import `with { type: 'text' }` or `'file'` whatever a plugin loads, and does not tell
// the plugin of the attribute. A `?raw` query changes neither result, and that the plugin does see.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { stringValue, type Node } from '../core/syntax/ast.js';
import { findOffsets, walk } from '../core/syntax/walk.js';
import { MENTIONS_PACKAGE, SCRIPT, type Syntax } from '../transform/read/language.js';
import { parse } from '../transform/read/parse.js';
import { applyEdits, type Edit } from '../transform/write/edit.js';

declare const Bun: { resolveSync(specifier: string, folder: string): string };

const AS_TEXT = /\{\s*['"]?type['"]?\s*:\s*['"](?:text|file)['"]\s*,?\s*\}/;
const MAY_IMPORT_TEXT = new RegExp(`(?:with|assert)\\s*:?\\s*${AS_TEXT.source}`);

/** Adds the query to each text import of a file that would be expanded. */
export function withRawTextImports(code: string, path: string, syntax: Syntax): string {
  const tree = MAY_IMPORT_TEXT.test(code) && parse(code, syntax).tree;
  if (!tree) return code;

  const edits: Edit[] = [];
  walk(tree, findOffsets(['text', 'file'], code), undefined, ({ node }) => {
    const source = 'source' in node && node.source;
    if (source && AS_TEXT.test(code.slice(source.end, node.end)) && namesPackage(source, path))
      edits.push({ start: source.end - 1, end: source.end - 1, text: '?raw' });
  });
  return applyEdits(
    code,
    edits.sort((a, b) => a.start - b.start),
  );
}

function namesPackage(specifier: Node, importer: string): boolean {
  try {
    const target = Bun.resolveSync(stringValue(specifier) ?? '', dirname(importer));
    return SCRIPT.test(target) && MENTIONS_PACKAGE.test(readFileSync(target, 'utf8'));
  } catch {
    // Bun reports an import that leads nowhere.
    return false;
  }
}
