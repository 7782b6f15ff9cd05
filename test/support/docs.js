import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './pack.js';

export const readPage = page => readFileSync(join(ROOT, page), 'utf8');

/** The text under a heading, up to the next one. */
export function section(page, heading) {
  const found = readPage(page)
    .split(/^#{2,} /m)
    .find(text => text.startsWith(`${heading}\n`));
  if (!found) throw new Error(`${page} has no heading "${heading}".`);
  return found;
}

export function codeBlocks(text) {
  // A block in a list item is indented.
  return Array.from(
    text.matchAll(/^( *)```(\w*)\n([^]*?)^\1```/gm),
    ([, indent, language, code]) => ({
      language,
      code: code.replace(new RegExp(`^${indent}`, 'gm'), ''),
    }),
  );
}

/** The files of a recipe. Each of its code blocks names its file in a first-line comment. */
export function recipe(heading, page = 'docs/setup.md') {
  const files = codeBlocks(section(page, heading)).flatMap(({ code }) => {
    const [, name, content] = /^(?:\/\/|#|--) (\S+\.\w+)\n([^]*)/.exec(code) ?? [];
    return name ? [[name, content]] : [];
  });
  if (files.length === 0) throw new Error(`"${heading}" in ${page} shows no file.`);
  return Object.fromEntries(files);
}

/** The first shell command under a heading. */
export function command(heading, page = 'docs/setup.md') {
  return codeBlocks(section(page, heading))
    .find(({ language }) => language === 'sh')
    .code.trim();
}
