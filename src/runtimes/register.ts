/**
 * The Node hook. It expands each ES module and CommonJS file outside `node_modules` as it loads.
 *
 * @example
 * node --import fn.macro/register app.js
 * @module
 */
import Module, { createRequire } from 'node:module';
import { isOlder } from '../support/versions.js';
import { loadSync, patchCommonJsLoader } from './node-hooks.js';

/** Node's declarations for version 20 leave this out. */
const { registerHooks } = Module as { registerHooks?(hooks: { load: typeof loadSync }): void };

/**
 * In the first releases that have `registerHooks`, any hook breaks programs: a CommonJS file loses
 * `require.cache`, for one. Deno and Bun report a version of Node, but have their own loaders.
 */
function hasFaultySyncHooks(): boolean {
  const { node, deno, bun } = process.versions;
  const isBetween = (first: string, fixed: string): boolean =>
    !isOlder(node, first) && isOlder(node, fixed);
  return (
    !deno &&
    !bun &&
    (isBetween('22.15', '22.22.3') || isBetween('23', '24.11.1') || isBetween('25', '25.1'))
  );
}

/** The stub would tell the user to add the hook that is already there. */
function explainMissedModule(error: Error | undefined): void {
  const stack = String(error?.stack);
  if (!stack.includes('fn.macro was imported at run time') || !stack.includes('ModuleJobSync'))
    return;
  console.error(
    `fn.macro: Node ${process.versions.node} runs no hook on the imports of an ES module that is loaded by \`require\`. ` +
      'Load it with `import`, use Node 22.15 or later, or put `fn-macro run --in-place` before the command.\n',
  );
}

process.setSourceMapsEnabled(true);

if (registerHooks && !hasFaultySyncHooks()) {
  registerHooks({ load: loadSync });
} else {
  Module.register('./node-hooks.js', import.meta.url);
  process.on('uncaughtExceptionMonitor', explainMissedModule);
}
patchCommonJsLoader();

// With this flag the report is made in this process, before it exits.
const reportsHere = process.execArgv.includes('--experimental-test-coverage');
if (reportsHere || process.env.NODE_V8_COVERAGE) {
  const { mapCoverageBack } = createRequire(import.meta.url)(
    './node-coverage.js',
  ) as typeof import('./node-coverage.js');
  process.once(reportsHere ? 'beforeExit' : 'exit', () => {
    const folder = process.env.NODE_V8_COVERAGE;
    if (folder) mapCoverageBack(folder);
  });
}
