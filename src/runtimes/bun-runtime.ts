// Bun's runtime tells a plugin a file's path and nothing else, and stops watching what a plugin loads.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { withoutStack } from '../core/error.js';
import { assertVersion, isOlder } from '../support/versions.js';
import {
  ANY_SCRIPT,
  SCRIPT,
  syntaxForExtension,
  withoutQuery,
  type Syntax,
} from '../transform/read/language.js';
import { withRawTextImports } from './bun-text-imports.js';
import { expandScript } from './expand-script.js';

type Loaded = { contents: string; loader?: string } | undefined;

export interface Runtime {
  onLoad(which: object, load: (file: { path: string }) => Loaded): void;
}

declare const Bun: { version: string };

/** Bun also runs a command with no extension, as TSX. */
const SCRIPT_ID = new RegExp(String.raw`\.(?:${ANY_SCRIPT})(?:\?|$)|[\\/][^.?\\/]+$`);
const OWN_MODULE = /^(?!.*[\\/]node_modules[\\/]).*\.(?:m?[jt]s|[jt]sx)$/;

export function expandInRuntime(runtime: Runtime, accepts: (id: string) => boolean): void {
  assertVersion('bunPreload', Bun.version);
  function load({ path: id }: { path: string }): Loaded {
    return accepts(id) ? loadIfChanged(withoutQuery(id)) : undefined;
  }
  if (!isOlder(Bun.version, '1.5')) runtime.onLoad({ filter: SCRIPT_ID }, load);
  else runtime.onLoad({ filter: OWN_MODULE }, file => loadInOldBun(file.path, load(file)));
}

function loadIfChanged(path: string): Loaded {
  const code = readFileSync(path, 'utf8');
  let contents;
  try {
    contents = withRawTextImports(
      expandScript(code, path, 'tsx')?.code ?? code,
      path,
      chooseLoader(path),
    );
    return contents === code ? undefined : { contents, loader: chooseLoader(path) };
  } catch (error) {
    throw withoutStack(error);
  } finally {
    if (contents !== code) watch(path);
  }
}

/** Before 1.5 a hook must load every file that it matches, and the result is run as an ES module. */
function loadInOldBun(path: string, loaded: Loaded): Loaded {
  const contents = loaded?.contents ?? readFileSync(path, 'utf8');
  if (/^\s*(?:module\.)?exports\b/m.test(contents) && !/^\s*(?:import|export)\b/m.test(contents)) {
    throw new Error(
      `${path} is CommonJS, which a plugin cannot load in Bun ${Bun.version}. ` +
        'Use Bun 1.5 or later, or drop the preload and put `fn-macro run` before the command.',
    );
  }
  watch(path);
  return { contents, loader: chooseLoader(path) };
}

function chooseLoader(path: string): Syntax {
  return syntaxForExtension(SCRIPT.exec(path)?.[1] ?? 'tsx');
}

/** Bun reads the text itself, which puts the file on the list for `--watch` and `--hot`. */
function watch(path: string): void {
  createRequire(import.meta.url)(`${path}?raw`);
}
