// The ways into Node's loaders. Hooks alone are not enough: older releases do not run them for
// `require`, and a compiler such as tsx reads the file by itself, whatever an earlier hook gave it.
import Module, { type LoadFnOutput, type LoadHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { unlessUnreadable } from '../support/errors.js';
import { patchReads, readAsWritten, type Content } from '../support/patch-fs.js';
import { expand } from '../transform/expand.js';
import { withInlineMap } from '../transform/inline-map.js';
import { IN_NODE_MODULES, MENTIONS_PACKAGE, SCRIPT } from '../transform/read/language.js';
import { expandScript } from './expand-script.js';

interface CommonJsModule {
  load(filename: string, ...rest: unknown[]): unknown;
  _compile(code: string, filename: string, ...rest: unknown[]): unknown;
}

/** For `module.register`. Its thread runs only loaders, so there every read of a script is expanded. */
export function initialize(): void {
  patchReads(() => true, expandContent);
}

/** For `module.register`. */
export const load: LoadHook = async (url, context, next) =>
  expandLoaded(url, await next(url, context));

/** For `module.registerHooks`. */
export function loadSync(
  url: string,
  context: object,
  next: (url: string, context: object) => LoadFnOutput,
): LoadFnOutput {
  const loaded = next(url, context);
  const filename = url.startsWith('file:') ? fileURLToPath(url) : '';
  if (loaded.format !== 'commonjs' || !mayHaveCalls(filename)) return expandLoaded(url, loaded);
  // Once the next hook has compiled the import to CommonJS it is too late, so load the file again.
  const restore = patchReads(path => path === filename, expandContent);
  try {
    return expandLoaded(url, next(url, context));
  } finally {
    restore();
  }
}

export function patchCommonJsLoader(): void {
  const prototype = Module.prototype as unknown as CommonJsModule;
  const { load: loadModule, _compile: compile } = prototype;
  const restorers = new WeakMap<CommonJsModule, () => void>();

  prototype.load = function (filename, ...rest) {
    if (mayHaveCalls(filename))
      restorers.set(
        this,
        patchReads(path => path === filename, expandContent),
      );
    try {
      return loadModule.call(this, filename, ...rest);
    } finally {
      restorers.get(this)?.();
    }
  };

  prototype._compile = function (code, filename, ...rest) {
    // The module is about to run, and may read its own file.
    restorers.get(this)?.();
    return compile.call(this, expandForNode(code, filename), filename, ...rest);
  };
}

function mayHaveCalls(filename: string): boolean {
  if (!SCRIPT.test(filename) || IN_NODE_MODULES.test(filename)) return false;
  // Another tool may supply a module that is not on disk.
  return MENTIONS_PACKAGE.test(unlessUnreadable(() => readAsWritten(filename)) ?? '');
}

function expandContent(content: Content, filename: string): Content {
  if (!SCRIPT.test(filename) || IN_NODE_MODULES.test(filename)) return content;
  const code = content.toString();
  const expanded = expandForNode(code, filename);
  if (expanded === code) return content;
  return typeof content === 'string' ? expanded : Buffer.from(expanded);
}

function expandLoaded(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const { source } = loaded;
  if (!source || !url.startsWith('file:') || /json|wasm|addon|text|bytes/.test(loaded.format ?? ''))
    return loaded;
  const code = typeof source === 'string' ? source : new TextDecoder().decode(source as Uint8Array);
  const expanded = expandForNode(code, fileURLToPath(url));
  return expanded === code ? loaded : { ...loaded, source: expanded };
}

/** The expansion with its source map inline, or `code` itself. */
function expandForNode(code: string, filename: string): string {
  if (IN_NODE_MODULES.test(filename)) return code;
  try {
    const expansion = expandScript(code, filename, 'js');
    return expansion ? withInlineMap(expansion, pathToFileURL(filename).href) : code;
  } catch (error) {
    // Another hook may have compiled the code. Prefer the error in what the user wrote.
    if (mayHaveCalls(filename)) expand(readAsWritten(filename), filename);
    throw error;
  }
}
