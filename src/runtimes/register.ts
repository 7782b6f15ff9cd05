// `node --import fn.macro/register app.js`
import Module, { type LoadFnOutput } from 'node:module';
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
  // Before Node 22.15 hooks see only `import`, so `require` is covered separately.
  Module.register('./node-hooks.js', import.meta.url);
  const compile = prototype._compile;
  prototype._compile = function (code, filename, ...rest) {
    return compile.call(this, expandForNode(code, filename), filename, ...rest);
  };
}
