// Just enough of Vue's and Svelte's markup to tell where the code is.

export type Framework = 'vue' | 'svelte';

interface Fragment {
  start: number;
  text: string;
}

export interface Markup {
  /** The component's own scripts, which are those at the top level. */
  scripts: (Fragment & { tag: string })[];
  /** The code in its template. */
  expressions: Fragment[];
}

const TOKENS = {
  vue: /<!--[^]*?-->|<(\/?)([a-z][\w:.-]*)|\{\{[^]*?\}\}/gi,
  svelte: /<!--[^]*?-->|<(\/?)([a-z][\w:.-]*)|\{/gi,
};
const VUE_ATTRIBUTE = /\s*([^\s=>]+)(?:\s*=\s*("[^"]*"|'[^']*'|[^\s>]+))?/y;
const VOID_ELEMENT = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
/** A brace, or something in which a brace does not count. */
const IN_EXPRESSION =
  /[{}]|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\[^]|[^`\\])*`|\/\*[^]*?\*\//g;

export function readMarkup(component: string, framework: Framework): Markup {
  const markup: Markup = { scripts: [], expressions: [] };
  const tokens = new RegExp(TOKENS[framework]);
  const open: { name: string; isVerbatim: boolean }[] = [];
  const note = (start: number, end: number): number => {
    if (!open.at(-1)?.isVerbatim)
      markup.expressions.push({ start, text: component.slice(start, end) });
    return end;
  };

  for (let match; (match = tokens.exec(component));) {
    const { index, 0: token, 1: slash, 2: name } = match;
    if (token === '{') tokens.lastIndex = note(index, endOfBraces(component, index));
    else if (token.startsWith('{')) note(index, tokens.lastIndex);
    if (name === undefined) continue;
    if (slash) {
      const depth = open.findLastIndex(element => element.name === name);
      if (depth >= 0) open.length = depth;
      continue;
    }

    const start = (framework === 'vue' ? endOfVueTag : endOfSvelteTag)(
      component,
      tokens.lastIndex,
      note,
    );
    const tag = component.slice(index, start);
    tokens.lastIndex = start;
    if (tag.endsWith('/>') || VOID_ELEMENT.test(name)) continue;

    const isVueBlock = framework === 'vue' && open.length === 0;
    const isHtml = isVueBlock
      ? name === 'template' && (attribute(tag, 'lang') ?? 'html') === 'html'
      : !/^(script|style)$/.test(name);
    if (isHtml) {
      open.push({ name, isVerbatim: open.at(-1)?.isVerbatim === true || /\sv-pre\b/.test(tag) });
      continue;
    }
    const closing = component.indexOf(`</${name}`, start);
    const end = (tokens.lastIndex = closing < 0 ? component.length : closing);
    if (name === 'template') note(start, end);
    if (name === 'script' && open.length === 0)
      markup.scripts.push({ tag, start, text: component.slice(start, end) });
  }
  return markup;
}

export function attribute(tag: string, name: string): string | undefined {
  return new RegExp(String.raw`\s${name}\s*=\s*["']?([^"'\s>]+)`).exec(tag)?.[1];
}

type Note = (start: number, end: number) => number;

function endOfVueTag(text: string, at: number, note: Note): number {
  VUE_ATTRIBUTE.lastIndex = at;
  for (let match; (match = VUE_ATTRIBUTE.exec(text));) {
    const [, name, value] = match;
    at = VUE_ATTRIBUTE.lastIndex;
    const quotes = /^["']/.test(value ?? '') ? 1 : 0;
    if (value && /^(?:v-|[:@#.])/.test(name!)) note(at - value.length + quotes, at - quotes);
  }
  return text.indexOf('>', at) + 1 || text.length;
}

function endOfSvelteTag(text: string, at: number, note: Note): number {
  for (let quote = ''; at < text.length; at++) {
    const char = text[at]!;
    if (char === '{') at = note(at, endOfBraces(text, at)) - 1;
    else if (char === quote) quote = '';
    else if (!quote && char === '>') return at + 1;
    else if (!quote && (char === '"' || char === "'")) quote = char;
  }
  return at;
}

function endOfBraces(text: string, start: number): number {
  IN_EXPRESSION.lastIndex = start;
  for (let depth = 0, match; (match = IN_EXPRESSION.exec(text));) {
    if (match[0] === '{') depth++;
    else if (match[0] === '}' && --depth === 0) return IN_EXPRESSION.lastIndex;
  }
  return start + 1;
}
