// A project that is awkward for a runtime, and its twin.
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { createProject, NODE_24 } from '../support.js';

/** Node 24 is first on PATH for these tests, so the machine's own Node is the one that runs npm. */
export const NODE = process.env.npm_node_execpath ?? process.execPath;
export const NODES = [
  ['this Node', NODE],
  ['Node 24', NODE_24],
];

export const hooksSeeRequire = node =>
  execFileSync(node, ['-p', "typeof require('module').registerHooks"], { encoding: 'utf8' }) ===
  'function\n';

export const IMPORT = "import fn from 'fn.macro';";
export const REQUIRE = "const fn = require('fn.macro');";
export const CALL = '[1].map(fn($ + 1))';

export const twinOf = code =>
  code.replaceAll(IMPORT, '').replaceAll(REQUIRE, '').replaceAll('fn($ + 1)', '$ => $ + 1');

export const FILES = {
  'calls.js': `${IMPORT}\nexport default ${CALL};\nexport const query = import.meta.url.split('?')[1];`,
  'plain.js': "export default 'fn.macro';",
  'old/package.json': '{}',
  'old/plain.js':
    'exports.sloppy = (function () { return !!this; })(); exports.self = this === exports;',
  'old/calls.js': `${REQUIRE}\nmodule.exports = [${CALL}, require('./plain'), this === exports];`,
  'calls.cjs': `${REQUIRE}\nexports.named = ${CALL};\nreturn;`,
  'required.js': `${IMPORT}\nexport default ${CALL};`,
  'worker.js': `${IMPORT}\nimport { parentPort } from 'node:worker_threads';\nparentPort.postMessage(${CALL});`,
  'packages/linked/package.json': '{ "type": "module", "exports": "./index.js" }',
  'packages/linked/index.js': `${IMPORT}\nexport default ${CALL};`,
  'node_modules/installed/index.js': 'module.exports = { installed: this === exports };',
  'main.js': `import { once } from 'node:events';
    import { existsSync } from 'node:fs';
    import { createRequire } from 'node:module';
    import { Worker } from 'node:worker_threads';
    import calls from './calls.js';
    import * as queried from './calls.js?v=1';
    import plain from './plain.js';
    import { named } from './calls.cjs';
    import linked from 'linked';
    import installed from 'installed';
    const require = createRequire(import.meta.url);
    // Bun's workers do not inherit it. Node ignores the option.
    const preload = existsSync('fn-macro.preload.js') ? ['./fn-macro.preload.js'] : [];
    const [posted] = await once(new Worker(new URL('./worker.js', import.meta.url), { preload }), 'message');
    const required = [require('./old/calls.js'), require('./required.js').default];
    console.log(JSON.stringify({ calls, queried, plain, named, linked, installed, posted, required }));`,
};

/** Makes a project of `files`, each passed through `change`. */
export function createAwkward(files, change = code => code) {
  const all = Object.entries({ ...FILES, ...files });
  const project = createProject(
    Object.fromEntries(all.map(([name, code]) => [name, change(code)])),
  );
  symlinkSync('../packages/linked', project.path('node_modules/linked'));
  return project;
}
