// Reads any supported file as a list of programs. HTML and Astro pages can contain several, and each
// keeps its offsets in the page.
import { formatMessageAt } from '../../core/error.js';
import { MENTIONS_PACKAGE, PAGE } from './language.js';
import { readMarkup } from './markup/markup.js';
import type { Fragment } from './markup/tag.js';
import { readSource, type Source } from './source.js';
import { IMPORTS_PACKAGE } from './tokens.js';

const FRONTMATTER = /^(\s*(?:<!--[^]*?-->\s*)*---)([^]*?\n)[ \t]*---/;

/** Returns a message for each import of the package in a file whose language is not supported. */
export function describeUnsupportedImports(name: string, text: string): string[] {
  const message =
    'This imports fn.macro, and the calls in this kind of file cannot be expanded here. If it is code, write them as arrows by hand.';
  return Array.from(text.matchAll(new RegExp(IMPORTS_PACKAGE, 'g')), ({ index }) =>
    formatMessageAt(name, text, index, message),
  );
}

/** The programs in a file that may use the macro. */
export function readPrograms(text: string, path: string): Source[] {
  if (!PAGE.test(path)) return [readSource(text, path) ?? []].flat();
  if (!MENTIONS_PACKAGE.test(text)) return [];

  const isAstro = path.endsWith('.astro');
  const frontmatter = isAstro ? FRONTMATTER.exec(text) : null;
  const { scripts, expressions } = readMarkup(
    text,
    isAstro ? 'astro' : 'html',
    frontmatter?.[0].length,
  );
  // Astro bundles a script only if it has no attributes.
  const sources = scripts
    .filter(({ tag: { attributes } }) =>
      isAstro ? attributes.size === 0 : attributes.get('type')?.text === 'module',
    )
    .map(({ start, text }) => readSource(' '.repeat(start) + text, isAstro ? '.mts' : '.mjs'));
  if (frontmatter) sources.unshift(readAstro(frontmatter, expressions));
  return sources.flatMap(source => (source ? { ...source, code: text } : []));
}

/** Reads the frontmatter, followed by an array of the template expressions that use its imports. */
function readAstro(
  [, fence = '', script = '']: RegExpExecArray,
  expressions: Fragment[],
): Source | undefined {
  let code = ' '.repeat(fence.length) + script;
  const frontmatter = readSource(code, '.mts');
  if (!frontmatter?.plan) return frontmatter;
  const names = frontmatter.plan.imports.flatMap(each => each.names.map(({ local }) => local.name));
  const calls = expressions.filter(({ text }) =>
    text.split(/[^\w$]+/).some(word => names.includes(word)),
  );
  if (calls.length === 0) return frontmatter;

  code += '{}[';
  for (const { start, text } of calls) code = `${code.padEnd(start)}${text},`;
  const whole = readSource(`${code}]`, '.tsx');
  if (!whole || whole.plan) return whole && { ...whole, filename: frontmatter.filename };
  const message =
    'This expression is not plain JSX, so its call cannot be read here. Close its tags, move the call into the frontmatter, or write an arrow.';
  const start = whole.problems.at(-1)?.start ?? 0;
  return { ...whole, problems: [{ code: 'call-in-template', message, start, end: start }] };
}
