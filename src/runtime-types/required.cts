// What `require('fn.macro')` reaches in Node. The caller is either a file that was never expanded,
// or a host of babel-plugin-macros that resolves macros itself and must get the real one.
import fs = require('node:fs');

/** Jest puts this in the scope of each module that it loads. */
declare const jest: unknown;

type BabelMacro = (params?: { isBabelMacrosCall?: boolean }) => unknown;

function explainSetUp(): never {
  return require('./fail-build.cjs') as never;
}

/** A file that uses placeholders and has nothing to do with Babel. */
function isUnexpanded(filename: string | undefined): boolean {
  const isFile = filename !== undefined && fs.existsSync(filename);
  // `node --eval` has its source among the arguments.
  const source = isFile ? fs.readFileSync(filename, 'utf8') : process.execArgv.join(' ');
  const usesPlaceholder = /(?<![\w$])\$(?:\d|rest)?(?![\w${])/.test(source);
  return usesPlaceholder && source.includes('fn.macro') && !/babel/i.test(source);
}

function loadMacro(): BabelMacro {
  try {
    return require('../macro/macro.cjs') as BabelMacro;
  } catch (error) {
    // No host of macros can be the caller if babel-plugin-macros is missing, or in Jest's sandbox.
    const isMissing = String(error).includes('babel-plugin-macros');
    if (isMissing || typeof jest !== 'undefined') return explainSetUp();
    throw error;
  }
}

if (isUnexpanded(module.parent?.filename)) explainSetUp();

const macro = loadMacro();
const guarded: BabelMacro = params => (params?.isBabelMacrosCall ? macro(params) : explainSetUp());

export = Object.assign(guarded, macro, {
  default: guarded,
  fn: guarded,
  async: guarded,
}) as unknown;
