import { readFileSync } from 'node:fs';
import { expand } from '../transform/expand.js';

export interface Runtime {
  onLoad(which: object, load: (file: { path: string }) => object): void;
}

/** Bun's runtime treats whatever a plugin loads as an ES module, so CommonJS is left to it. */
const OWN_MODULES = /^(?!.*[\\/]node_modules[\\/]).*\.(?:m?[jt]s|[jt]sx)$/;

export function expandInRuntime(runtime: Runtime, accepts: (path: string) => boolean): void {
  // It wants contents for every file that a hook matches.
  runtime.onLoad({ filter: OWN_MODULES }, ({ path }) => {
    const code = readFileSync(path, 'utf8');
    return { contents: (accepts(path) && expand(code, path)?.code) || code };
  });
}
