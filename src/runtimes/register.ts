// `node --import fn.macro/register app.js`
import Module, { createRequire, type LoadFnOutput } from 'node:module';
import { expandForNode, expandLoaded } from './node-hooks.js';

type Load = (url: string, context: object) => LoadFnOutput;

/** What Node's declarations for version 20 leave out. */
const { registerHooks, prototype } = Module as unknown as {
  registerHooks?: (hooks: { load(url: string, context: object, next: Load): LoadFnOutput }) => void;
  prototype: { _compile(code: string, filename: string, ...rest: unknown[]): unknown };
};

process.setSourceMapsEnabled(true);

if (registerHooks) {
  registerHooks({ load: (url, context, next) => expandLoaded(url, next(url, context)) });
} else {
  Module.register('./node-hooks.js', import.meta.url);
  process.on('uncaughtExceptionMonitor', explainMissedModule);
}

// Before Node 22.15 hooks do not see `require`. Since then they miss what another tool reads by
// itself, as tsx and Yarn's Plug'n'Play do.
const compile = prototype._compile;
prototype._compile = function (code, filename, ...rest) {
  return compile.call(this, expandForNode(code, filename), filename, ...rest);
};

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

/** The stub would tell the user to add the hook that is already there. */
function explainMissedModule(error: Error | undefined): void {
  const stack = String(error?.stack);
  if (!stack.includes('fn.macro was imported at run time') || !stack.includes('ModuleJobSync'))
    return;
  console.error(
    `fn.macro: Node ${process.versions.node} runs no hook on the imports of an ES module that is loaded by \`require\`. ` +
      'Load it with `import`, use Node 22.15 or later, or put `fn-macro run` before the command.\n',
  );
}
