import { transformSync as babel } from '@babel/core';
import { transformSync as swc } from '@swc/core';
import { transformSync as esbuild } from 'esbuild';
import { transform } from 'fn.macro/transform';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { HERE } from '../support.js';

const tsc = options => code =>
  ts.transpileModule(code, { compilerOptions: { module: 'commonjs', ...options } }).outputText;
const withSwc = jsc => code => swc(code, { module: { type: 'commonjs' }, jsc }).code;

const COMPILERS = {
  tsc: tsc({}),
  'tsc with tslib': tsc({ importHelpers: true }),
  'tsc without interop': tsc({ esModuleInterop: false }),
  esbuild: code => esbuild(code, { format: 'cjs' }).code,
  'esbuild, minified': code => esbuild(code, { format: 'cjs', minify: true }).code,
  SWC: withSwc({}),
  'SWC with its helpers': withSwc({ externalHelpers: true }),
  Babel: code =>
    babel(code, { cwd: HERE, presets: [['@babel/preset-env', { modules: 'commonjs' }]] }).code,
};

const expand = code => () => transform(code, { filename: 'a.js' });

describe.for(Object.keys(COMPILERS))('what %s made', name => {
  test.for([
    "import fn from 'fn.macro'; f(fn($ + 1));",
    "import { fn } from 'fn.macro'; f(fn($1 + $2));",
    "import fn, { $ as it } from 'fn.macro'; f(fn(it));",
    "import { fn, $ } from 'fn.macro'; f(fn($));",
  ])('of %s is explained', code => {
    expect(expand(COMPILERS[name](code))).toThrow(/into CommonJS.*`fn-macro run`/);
  });
});

test.for([
  ['unsupported-import', "const m = __importStar(require('fn.macro')); m.fn($);"],
  ['macro-as-value', "const m = require('fn.macro'); (0, m.fn)($);"],
  ['unknown-member', "const _fn = require('fn.macro'); _fn.fn.call(f, _fn.$);"],
  ['invalid-head', "var _fnmacro = require('fn.macro'); _fnmacro.fn.call(void 0, $);"],
])('the code is %s in %s', ([code, source]) => {
  const message = expect.stringContaining('into CommonJS');
  expect(expand(source)).toThrow(expect.objectContaining({ code, message }));
});

test.for([
  ["const m = wrap(require('fn.macro'));", 'cannot be loaded this way'],
  ["const fn = require('fn.macro'); f(fn.async);", 'can only be called directly'],
  ["import fn from 'fn.macro'; (0, fn.async)($);", 'can only be called directly'],
])('%s is not blamed on a compiler', ([source, message]) => {
  expect(expand(source)).toThrow(message);
});
