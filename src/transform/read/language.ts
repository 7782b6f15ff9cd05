// Tells a file's language from its name.
export type Syntax = 'jsx' | 'ts' | 'tsx';

export interface Language {
  /** For a component, each script block has its own syntax. */
  syntax: Syntax | 'vue' | 'svelte';
  /** Svelte uses `$` for its runtime in compiled components and `.svelte.js` modules. */
  reservesDollar: boolean;
}

export const SCRIPT_EXTENSIONS = ['js', 'jsx', 'mjs', 'cjs', 'ts', 'tsx', 'mts', 'cts'];
/** The same, as alternatives for a regular expression. */
export const ANY_SCRIPT = SCRIPT_EXTENSIONS.join('|');
/** Those without JSX, which a config can have. */
export const ANY_PLAIN_SCRIPT = SCRIPT_EXTENSIONS.filter(each => !each.endsWith('x')).join('|');

export const SCRIPT = new RegExp(String.raw`\.(${ANY_SCRIPT})$`);
export const PLAIN_SCRIPT = new RegExp(String.raw`\.(?:${ANY_PLAIN_SCRIPT})$`);
export const DECLARATION_FILE = /\.d\.[cm]?ts$/;
export const PAGE = /\.(?:html?|astro)$/;
export const IN_NODE_MODULES = /[\\/]node_modules(?:[\\/]|$)/;

/** Matches the ids that `detectLanguage` may accept, so that hosts can filter natively. */
export const SUPPORTED_ID = new RegExp(
  String.raw`\.(?:${ANY_SCRIPT}|vue|svelte)(?:\?|#[^\\/]+$|$)`,
);

/** Matches the code that may import the package. Other code is never parsed. */
export const MENTIONS_PACKAGE = /['"`]fn\.macro['"`]/;

/** A folder may have a `?` or `#` in its name, so a query or fragment starts only after a file's extension. */
const QUERY = new RegExp(
  String.raw`(?<=\.(?:${ANY_SCRIPT}|vue|svelte|astro|html))(?:\?(?![\\/]).*|#[^\\/]+$)|(?<=\.\w+)\?[^\\/]*$`,
  's',
);

export function withoutQuery(id: string): string {
  return /[?#]/.test(id) ? id.replace(QUERY, '') : id;
}

export function detectLanguage(id: string, code: string): Language | undefined {
  const path = withoutQuery(id);
  const component = /\.(vue|svelte)$/.exec(path)?.[1];
  const reservesDollar = /\.svelte(?:\.(?:[^./\\]+\.)*[jt]s)?$/.test(path);

  // With a query, webpack passes the whole component again, and Vite passes one block of it.
  const isComponent = component === 'vue' || component === 'svelte';
  if (isComponent && (id === path || /^\s*</.test(code)))
    return { syntax: component, reservesDollar };

  const extension = (SCRIPT.exec(path) ?? SCRIPT.exec(id))?.[1];
  return extension === undefined
    ? undefined
    : { syntax: syntaxForExtension(extension), reservesDollar };
}

export function syntaxForExtension(extension: string): Syntax {
  if (extension === 'tsx') return 'tsx';
  return /^[cm]?ts$|^typescript$/.test(extension) ? 'ts' : 'jsx';
}

/** Whether a path is JavaScript or TypeScript, other than a declaration file. */
export function isScript(path: string): boolean {
  return SCRIPT.test(path) && !DECLARATION_FILE.test(path);
}

/** The group captures the runtimes that accept TypeScript. */
const HASHBANG = /^#!.*?\b(?:(tsx|ts-node|bun|deno)|node|zx)\b/;

/** Whether the file is a script, a component or a page. */
export function isSupportedFile(path: string): boolean {
  return SUPPORTED_ID.test(path) || PAGE.test(path);
}

/** The name from which to detect a file's language: its path, or an extension for its hashbang. */
export function effectiveFilename(path: string, head: Buffer | string): string | undefined {
  if (isSupportedFile(path)) return path;
  const hashbang = HASHBANG.exec(typeof head === 'string' ? head : head.toString('latin1', 0, 200));
  return hashbang ? (hashbang[1] ? '.ts' : '.js') : undefined;
}
