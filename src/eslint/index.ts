import { PACKAGE_NAME } from '../core/names.js';
import { packageVersion } from '../support/version.js';
import { preferFn } from './prefer-fn.js';
import { processor } from './processor.js';
import { valid } from './valid.js';

/** Typed loosely, so that the declarations of ESLint 9, ESLint 10 and typescript-eslint all accept it. */
interface Plugin {
  meta: { name: string; version: string };
  configs: Record<'recommended' | 'typed', { name: string }>;
}

const parts = {
  meta: { name: PACKAGE_NAME, version: packageVersion() },
  rules: { valid, 'prefer-fn': preferFn },
  processors: { typed: processor },
};
const plugins = { fn: parts };
const configs = {
  recommended: { name: 'fn/recommended', plugins, rules: { 'fn/valid': 'error' } },
  typed: {
    name: 'fn/typed',
    plugins,
    files: ['**/*.{ts,tsx,mts,cts}'],
    processor: 'fn/typed',
    // In its single-run mode, typescript-eslint reads a file from disk whatever text it is given.
    languageOptions: { parserOptions: { disallowAutomaticSingleRunInference: true } },
  },
};
const plugin: Plugin = Object.assign(parts, { configs, default: parts });

export { plugin as default, plugin as 'module.exports' };
