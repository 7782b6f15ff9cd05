import { PACKAGE_NAME } from '../core/names.js';
import { packageVersion } from '../support/version.js';
import { preferFn } from './prefer-fn.js';
import { processor } from './processor/processor.js';
import { valid } from './valid.js';

/** Typed loosely, so that the declarations of ESLint 9, ESLint 10 and typescript-eslint all accept it. */
interface Plugin {
  meta: { name: string; version: string };
  configs: Record<'recommended' | 'expanded' | 'typed', { name: string }>;
}

const parts = {
  meta: { name: PACKAGE_NAME, version: packageVersion() },
  rules: { valid, 'prefer-fn': preferFn },
  processors: { expanded: processor, typed: processor },
};
const plugins = { fn: parts };
const expanding = {
  plugins,
  processor: 'fn/expanded',
  // In its single-run mode, typescript-eslint reads a file from disk whatever text it is given.
  languageOptions: { parserOptions: { disallowAutomaticSingleRunInference: true } },
};
const configs = {
  recommended: { name: 'fn/recommended', plugins, rules: { 'fn/valid': 'error' } },
  // With `files`, ESLint would lint TypeScript in a project that has no parser for it.
  expanded: {
    name: 'fn/expanded',
    ignores: ['**/*', '!**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}'],
    ...expanding,
  },
  typed: { name: 'fn/typed', files: ['**/*.{ts,tsx,mts,cts}'], ...expanding },
};
const plugin: Plugin = Object.assign(parts, { configs, default: parts });

export { plugin as default, plugin as 'module.exports' };
