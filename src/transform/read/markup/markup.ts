// Finds the scripts and template expressions in a component or page. This file tracks how each
// framework nests elements. Tokenizers read the tags and the code.
import { findClosingBrace } from '../tokens.js';
import { readTag, type Fragment, type Tag } from './tag.js';

export type Dialect = 'vue' | 'svelte' | 'astro' | 'html';

export interface ScriptBlock extends Fragment {
  tag: Tag;
  /** Whether it is inside an element or block, and so is page content, not component code. */
  isNested: boolean;
}

export interface Markup {
  scripts: ScriptBlock[];
  /** The expressions in its template. */
  expressions: Fragment[];
}

interface OpenElement {
  name: string;
  start: number;
  /** Under `v-pre`, braces and directives are text. */
  isVerbatim: boolean;
}

/** What ends a run of text: a comment, a closing tag, an opening tag, or code. */
const NEXT_TOKEN = {
  html: /<!--[^]*?-->|<\/([^\s>]*)[^>]*>|<[a-z]/gi,
  vue: /<!--[^]*?-->|<\/([^\s>]*)[^>]*>|<[a-z]|\{\{/gi,
  astro: /<!--[^]*?-->|<\/([^\s>]*)[^>]*>|<[a-z]|\{/gi,
  svelte: /<!--[^]*?-->|<\/([^\s>]*)[^>]*>|<\p{L}|\{/gu,
};
/** Elements whose content is plain text. */
const TEXT_ONLY = {
  html: /^(?:script|style|textarea|title)$/i,
  vue: /^(?:script|style|textarea|title)$/,
  astro: /^(?:script|style)$/,
  svelte: /^(?:script|style|textarea)$/,
};
const VOID_ELEMENT = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const VUE_DIRECTIVE = /^(?:v-|[:@#.])/;
const SVELTE_KEYWORD = /\s*(?:[#:@/][a-z]+)?/y;
/** The name under which a Svelte block, such as `{#if}`, is tracked among the open elements. */
const BLOCK = '{#}';

export function readMarkup(text: string, dialect: Dialect, from = 0): Markup {
  const markup: Markup = { scripts: [], expressions: [] };
  const open: OpenElement[] = [];
  const next = new RegExp(NEXT_TOKEN[dialect]);
  next.lastIndex = from;
  const skipCode = { svelte: skipSvelteCode, astro: skipJsx, vue: undefined, html: undefined }[
    dialect
  ];
  /** Tags are ignored up to this offset, as inside a `<textarea>`. */
  let textEnd = 0;

  function addExpression(start: number, end: number): void {
    markup.expressions.push({ start, text: text.slice(start, end) });
  }

  /** An element with no end tag is treated as empty, so HTML's implied end tags need no table. */
  function close(name: string): void {
    const depth = open.findLastIndex(each => each.name === name.toLowerCase());
    const element = open[depth];
    if (!element) return;
    for (const script of markup.scripts) script.isNested ||= script.start > element.start;
    open.length = depth;
  }

  function skipSvelteCode(start: number): number {
    SVELTE_KEYWORD.lastIndex = start + 1;
    const keyword = SVELTE_KEYWORD.exec(text)?.[0].trim() ?? '';
    if (keyword[0] === '#') open.push({ name: BLOCK, start, isVerbatim: false });
    else if (keyword[0] === '/') close(BLOCK);
    const end = findClosingBrace(text, SVELTE_KEYWORD.lastIndex);
    if (keyword[0] !== '/') addExpression(start + 1, end);
    return end + 1;
  }

  function skipJsx(start: number): number {
    const end = findClosingBrace(text, start + 1, true);
    addExpression(start + 1, end);
    return end + 1;
  }

  function skipVueCode(start: number): number {
    const end = open.at(-1)?.isVerbatim ? -1 : text.indexOf('}}', start);
    if (end >= 0 && open.length > 0) addExpression(start + 2, end);
    return Math.max(start, end) + 2;
  }

  function skipTag(start: number): number {
    const hasCode =
      dialect === 'astro' || !/^<(?:script|style)\s/.test(text.slice(start, start + 8));
    const tag = readTag(text, start, hasCode ? skipCode : undefined);
    const { name, end, attributes } = tag;
    const isVerbatim = open.at(-1)?.isVerbatim === true || attributes.has('v-pre');
    const isVueBlock = dialect === 'vue' && open.length === 0;
    if (!(dialect === 'vue' && isVerbatim))
      markup.expressions.push(...readDirectives(tag, dialect));
    if ((tag.isSelfClosing && dialect !== 'html') || (VOID_ELEMENT.test(name) && !isVueBlock))
      return end;

    open.push({ name: name.toLowerCase(), start: end, isVerbatim });
    return containsTags(tag, dialect, isVueBlock) ? end : skipText(tag, isVueBlock);
  }

  /** Reads the content of an element that holds no tags. Returns where to go on. */
  function skipText(tag: Tag, isVueBlock: boolean): number {
    const { name, end } = tag;
    textEnd = findContentEnd(text, tag, dialect);
    if (isVueBlock && name === 'template') addExpression(end, textEnd);
    else if (/^script$/i.test(name))
      markup.scripts.push({ tag, start: end, text: text.slice(end, textEnd), isNested: false });
    // These two may hold the template's expressions.
    return !isVueBlock && /^(?:textarea|title)$/.test(name) ? end : textEnd;
  }

  for (let match; (match = next.exec(text));) {
    const { index, 0: found, 1: closed } = match;
    if (found === '{' && skipCode) next.lastIndex = skipCode(index);
    else if (found === '{{') next.lastIndex = skipVueCode(index);
    else if (index < textEnd) next.lastIndex = index + 1;
    else if (closed !== undefined) close(closed);
    else if (found[1] !== '!') next.lastIndex = skipTag(index);
  }
  return markup;
}

/** The code in a tag's attributes that has no braces around it. */
function readDirectives({ attributes, start }: Tag, dialect: Dialect): Fragment[] {
  return [...attributes].flatMap(([key, value]) => {
    if (dialect === 'vue' && VUE_DIRECTIVE.test(key)) return value;
    // Svelte's `let:name` declares a name.
    if (dialect === 'svelte' && key.startsWith('let:'))
      return { start, text: key.slice('let:'.length) };
    return [];
  });
}

function containsTags({ name, attributes }: Tag, dialect: Dialect, isVueBlock: boolean): boolean {
  return isVueBlock
    ? name === 'template' && (attributes.get('lang')?.text || 'html') === 'html'
    : !TEXT_ONLY[dialect].test(name) && !attributes.has('is:raw');
}

function findContentEnd(text: string, { name, end }: Tag, dialect: Dialect): number {
  const escaped = name.replace(/\W/g, '\\$&');
  const closing =
    dialect === 'svelte'
      ? new RegExp(String.raw`</${escaped}\s*>`, 'g')
      : new RegExp(String.raw`</${escaped}[\s>]`, 'gi');
  closing.lastIndex = end;
  return closing.exec(text)?.index ?? text.length;
}
