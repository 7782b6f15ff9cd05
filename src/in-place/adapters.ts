// Some compilers have a JavaScript API, but read files in native code. These give them the arrows.
import Module, { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { PACKAGE_NAME } from '../core/names.js';
import { patchReads, unpatched } from '../support/patch-fs.js';
import { isInside, resolveRealPath, withSlashes } from '../support/paths.js';
import { SCRIPT } from '../transform/read/language.js';
import { refuseTool } from './commands.js';
import type { Sources } from './sources.js';

/** Returns the package's exports, changed or replaced. */
type Adapter = (exports: never, sources: Sources) => unknown;

const RSPACK = '/@rspack/core/dist/index.js';
const ADAPTERS: [file: string, adapt: Adapter][] = [
  ['/esbuild/lib/main.js', adaptEsbuild],
  ['/@swc/core/index.js', adaptSwc],
  [RSPACK, adaptRspack],
];

interface CommonJsModule {
  exports: unknown;
  load(filename: string): unknown;
  _compile(...args: unknown[]): unknown;
}

export function adaptCompilers(sources: Sources): void {
  adaptOnRequire(sources);
  adaptRspackOnImport();
}

function serve(sources: Sources, path: string): Buffer | undefined {
  return unpatched(() => sources.serve(path));
}

function adaptOnRequire(sources: Sources): void {
  const prototype = Module.prototype as unknown as CommonJsModule;
  const { load } = prototype;
  prototype.load = function (...args) {
    const [, adapt] = ADAPTERS.find(([file]) => withSlashes(args[0]).endsWith(file)) ?? [];
    // After `load` is too late, since it keeps the exports for those who `import` the file.
    if (adapt)
      this._compile = (...code) => {
        const result = prototype._compile.apply(this, code);
        this.exports = adapt(this.exports as never, sources);
        return result;
      };
    return load.apply(this, args);
  };
}

/** Rspack 2 is an ES module, and `import` has no step to patch. So we add a line that hands it to us. */
function adaptRspackOnImport(): void {
  const key = `${PACKAGE_NAME}.adaptRspack`;
  Object.defineProperty(globalThis, Symbol.for(key), { value: adaptRspack, configurable: true });
  const handOver = `\nimport * as fnMacroSelf from './index.js'; globalThis[Symbol.for('${key}')]?.(fnMacroSelf);\n`;
  patchReads(
    path => withSlashes(path).endsWith(RSPACK),
    content => {
      if (!content.includes('\nexport {')) return content;
      return typeof content === 'string' ? content + handOver : Buffer.from(content + handOver);
    },
  );
}

interface EsbuildOptions {
  plugins?: object[];
  metafile?: boolean;
  absWorkingDir?: string;
  allowOverwrite?: boolean;
  write?: boolean;
  outdir?: string;
  outfile?: string;
}

interface Esbuild {
  build(options: EsbuildOptions): unknown;
  context?(options: EsbuildOptions): unknown;
  buildSync(options: EsbuildOptions): { metafile?: { inputs: object } };
}

interface EsbuildFile {
  path: string;
  with?: { type?: string };
}

interface EsbuildBuild {
  initialOptions: EsbuildOptions;
  onLoad(which: object, load: (file: EsbuildFile) => unknown): void;
}

/** esbuild writes natively, past our guard. */
function mayOverwrite(path: string, options: EsbuildOptions): boolean {
  const { allowOverwrite, write = true, absWorkingDir = '', outfile, outdir = outfile } = options;
  return (
    !!allowOverwrite &&
    write &&
    outdir !== undefined &&
    isInside(resolveRealPath(resolve(absWorkingDir, outdir)), resolveRealPath(path))
  );
}

function adaptEsbuild(esbuild: Esbuild, sources: Sources): Esbuild {
  const plugin = {
    name: `${PACKAGE_NAME}:in-place`,
    setup(build: EsbuildBuild): void {
      build.onLoad({ filter: SCRIPT, namespace: 'file' }, file => {
        const contents = serve(sources, file.path);
        if (!contents) return undefined;
        if (mayOverwrite(file.path, build.initialOptions))
          refuseTool(
            `${file.path} has calls, and esbuild may write over it. Turn \`allowOverwrite\` off, or write to another folder.`,
            sources.session,
          );
        const loader = file.with?.type === 'bytes' ? 'binary' : (file.with?.type ?? 'default');
        return { contents, loader };
      });
    },
  };
  // It goes last. The tool's own plugins read through Node, and may compile what they load.
  const withPlugin = (options: EsbuildOptions): EsbuildOptions => ({
    ...options,
    plugins: [...(options.plugins ?? []), plugin],
  });

  function buildSync(options: EsbuildOptions): ReturnType<Esbuild['buildSync']> {
    const result = esbuild.buildSync({ ...options, metafile: true });
    const missed = Object.keys(result.metafile?.inputs ?? {}).find(input =>
      serve(sources, resolve(options.absWorkingDir ?? '', input)),
    );
    if (missed === undefined) return options.metafile ? result : { ...result, metafile: undefined };
    return refuseTool(
      `${missed} was not expanded, since esbuild's \`buildSync\` takes no plugin. Call \`build\`, or start the tool with plain \`fn-macro run\`.`,
      sources.session,
    );
  }

  // Its exports are read-only, so they are copied. Before 0.17 it has no `context`.
  const { build, context } = esbuild;
  const adapted = {
    ...esbuild,
    build: (options: EsbuildOptions) => build(withPlugin(options)),
    ...(context && { context: (options: EsbuildOptions) => context(withPlugin(options)) }),
    buildSync,
  };
  return Object.defineProperties(adapted, {
    __esModule: { value: true },
    default: { value: adapted, enumerable: true },
  });
}

type SwcMethod = 'transform' | 'transformSync' | 'transformFile' | 'transformFileSync';

interface Swc {
  Compiler: { prototype: Record<SwcMethod, (input: string, options?: object) => unknown> };
}

function adaptSwc(swc: Swc, sources: Sources): Swc {
  const { prototype } = swc.Compiler;
  for (const suffix of ['', 'Sync'] as const) {
    const transformFile = prototype[`transformFile${suffix}`];
    prototype[`transformFile${suffix}`] = function (path, options) {
      const code = serve(sources, resolve(path))?.toString();
      return code === undefined
        ? transformFile.call(this, path, options)
        : this[`transform${suffix}`](code, { ...options, filename: path });
    };
  }
  return swc;
}

interface RspackCompiler {
  isChild(): boolean;
  compile(callback: unknown): void;
}

/** Rspack is adapted twice if `require` loads it as an ES module. */
const compilersWithPlugin = new WeakSet<RspackCompiler>();

function adaptRspack(rspack: { Compiler: { prototype: RspackCompiler } }): unknown {
  const { prototype } = rspack.Compiler;
  const { compile } = prototype;
  prototype.compile = function (callback) {
    if (!this.isChild() && !compilersWithPlugin.has(this)) {
      const require = createRequire(import.meta.url);
      const plugin =
        require('../bundlers/webpack.js') as typeof import('../bundlers/webpack.js').default;
      plugin().apply(this);
      compilersWithPlugin.add(this);
    }
    compile.call(this, callback);
  };
  return rspack;
}
