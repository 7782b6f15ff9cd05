// How each CommonJS entry loads its ES module. Node's `require` can do that, but hosts hook it:
// @babel/register and `esm` may compile our code to CommonJS, and v8-compile-cache, which
// webpack-cli 3 installs, takes every file for CommonJS. So we hand the file straight to Node.

/** `Module.prototype._compile`, the last step of `require`. */
type Compile = (this: NodeJS.Module, code: string, filename: string, format: string) => unknown;

interface CompileCache {
  _previousModuleCompile: Compile;
  _moduleCompile(this: CompileCache): () => void;
}

interface CompileCacheExports {
  __TEST__?: { NativeCompileCache: { prototype: CompileCache } };
}

function requireEsm(filename: string): unknown {
  // Bun and Deno have their own loaders.
  if (process.versions.bun || process.versions.deno) return require(filename);
  // A hook may give `require` its own copies of these.
  const { readFileSync } = process.getBuiltinModule('fs');
  const Module = process.getBuiltinModule('module');

  const loaded = new Module(filename);
  findNodeCompile(Module).call(loaded, readFileSync(filename, 'utf8'), filename, 'module');
  return loaded.exports;
}

/** Other hooks wrap this step, but each copy of v8-compile-cache replaces it. */
function findNodeCompile(Module: typeof import('node:module')): Compile {
  let compile = (Module.prototype as unknown as { _compile: Compile })._compile;
  const { cache } = Module.createRequire(__filename);
  const copies = Object.keys(cache).filter(path => path.endsWith('v8-compile-cache.js'));

  for (const path of copies.reverse()) {
    const { __TEST__: classes }: CompileCacheExports = cache[path]?.exports ?? {};
    if (!classes) continue;
    // Only its private instance knows what it replaced. Compile an empty file to meet that instance.
    const { prototype } = classes.NativeCompileCache;
    const { _moduleCompile } = prototype;
    prototype._moduleCompile = function () {
      compile = this._previousModuleCompile;
      return () => {};
    };
    try {
      compile.call(new Module(__filename), '', __filename, 'commonjs');
    } finally {
      prototype._moduleCompile = _moduleCompile;
    }
  }
  return compile;
}

export = requireEsm;
