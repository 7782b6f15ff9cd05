// The load hook for esbuild, which Vite before version 8 also uses to pre-bundle dependencies.
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { codeFrame, MacroError } from '../core/error.js';
import { unpatched } from '../support/patch-fs.js';
import { expand } from '../transform/expand.js';
import { withInlineMap } from '../transform/inline-map.js';
import { SCRIPT } from '../transform/read/language.js';
import type { Filter } from './filter.js';

export interface Build {
  initialOptions: {
    sourcemap?: unknown;
    loader?: Record<string, string>;
    plugins?: { name: string }[];
  };
  onResolve(which: object, resolve: (found: { importer: string }) => object): void;
  onLoad(which: object, load: (file: File) => Promise<object | undefined>): void;
}

interface File {
  path: string;
  suffix?: string;
  with?: { type?: string };
}

export function expandOnLoad(build: Build, accepts: Filter): void {
  // Only one plugin loads a file, so components are left to their framework's.
  build.onLoad({ filter: SCRIPT, namespace: 'file' }, async file => {
    const { path, suffix = '' } = file;
    const loader = chooseLoader(file, build);
    const isAsset = /^(?:file|copy|dataurl)$/.test(loader);
    if (!accepts(path + suffix) || !(isAsset || /^[jt]sx?$|^default$/.test(loader)))
      return undefined;
    const code = await unpatched(() => readFile(path, 'utf8'));
    try {
      const expansion = expand(code, path);
      if (!expansion) return undefined;
      const { sourcemap } = build.initialOptions;
      const contents =
        sourcemap && !isAsset
          ? withInlineMap(expansion, encodeURI(basename(path)))
          : expansion.code;
      // The loader that the user's own configuration gives the extension.
      return { contents, loader: 'default' };
    } catch (error) {
      if (!(error instanceof MacroError)) throw error;
      const text = `${error.reason}\n\n${codeFrame(code, error.loc)}`;
      return { errors: [{ id: error.code, text, location: { ...error.loc, file: path } }] };
    }
  });
}

function chooseLoader(file: File, { initialOptions: { loader = {} } }: Build): string {
  const longest = Object.keys(loader)
    .filter(ending => ending !== '' && file.path.endsWith(ending))
    .sort((a, b) => b.length - a.length)[0];
  return file.with?.type ?? loader[longest ?? '.'] ?? 'js';
}
