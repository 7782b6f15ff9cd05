import { join } from 'node:path';
import { ROOT } from './pack.js';

/** Babel's options for a file beside the packed package, with no configuration files. */
export function babelOptions(file, options) {
  const syntax = ['decorators-legacy'];
  if (/\.[cm]?tsx?$/.test(file)) syntax.push('typescript');
  if (!/\.[cm]?ts$/.test(file)) syntax.push('jsx');
  return {
    filename: join(ROOT, 'test', file),
    cwd: join(ROOT, 'test'),
    configFile: false,
    babelrc: false,
    sourceType: file.endsWith('.cjs') ? 'script' : 'module',
    parserOpts: { plugins: syntax },
    ...options,
  };
}
