import { PACKAGE_NAME } from '../core/names.js';
import { buildVersion } from '../support/package-version.js';
import { SCRIPT_EXTENSIONS } from '../transform/read/language.js';
import { compose } from './compose.js';
import { noIgnoredItem, noStrayPlaceholder } from './mistakes.js';
import { preferArrow } from './prefer-arrow.js';
import { preferFn } from './prefer-fn/rule.js';
import { createProcessor } from './processor/processor.js';
import { valid } from './valid.js';

/** Typed loosely, so that the declarations of ESLint 9, ESLint 10 and typescript-eslint all accept it. */
interface EslintPlugin {
  meta: { name: string; version: string };
  configs: Record<'recommended' | 'expanded' | 'typed', { name: string }>;
  /**
   * Takes a whole flat config, and returns it with our checks on, and with every rule seeing the
   * arrows that the calls stand for. Processors that are already there keep working.
   *
   * @example
   * // eslint.config.js
   * import js from '@eslint/js';
   * import fn from 'fn.macro/eslint';
   *
   * export default fn.compose([js.configs.recommended]);
   */
  compose(configs: PromiseLike<unknown>): Promise<{ name?: string }[]>;
  compose(...configs: object[]): { name?: string }[];
}

const SCRIPTS = SCRIPT_EXTENSIONS.join(',');

const processor = createProcessor();
const base = {
  meta: { name: PACKAGE_NAME, version: buildVersion() },
  rules: {
    valid,
    'no-stray-placeholder': noStrayPlaceholder,
    'no-ignored-item': noIgnoredItem,
    'prefer-fn': preferFn,
    'prefer-arrow': preferArrow,
  },
  processors: { expanded: processor, typed: processor },
};
const plugins = { fn: base };
const expanding = {
  plugins,
  processor: 'fn/expanded',
  // In its single-run mode, typescript-eslint reads a file from disk whatever text it is given.
  languageOptions: { parserOptions: { disallowAutomaticSingleRunInference: true } },
};

/** With `files`, ESLint would lint TypeScript in a project that has no parser for it. */
function onlyFor(extensions: string): { ignores: string[] } {
  return { ignores: ['**/*', `!**/*.{${extensions}}`] };
}

const configs = {
  recommended: { name: 'fn/recommended', plugins, rules: { 'fn/valid': 'error' as const } },
  expanded: { name: 'fn/expanded', ...onlyFor(SCRIPTS), ...expanding },
  typed: { name: 'fn/typed', files: ['**/*.{ts,tsx,mts,cts}'], ...expanding },
};
const defaults = [
  configs.recommended,
  {
    name: 'fn/mistakes',
    rules: { 'fn/no-stray-placeholder': 'warn', 'fn/no-ignored-item': 'warn' },
  } as const,
  { name: 'fn/compose', ...onlyFor(`${SCRIPTS},vue,svelte,astro`), ...expanding },
];

/**
 * The ESLint plugin.
 *
 * @example
 * export default fn.compose([js.configs.recommended, { rules: { 'fn/prefer-arrow': 'warn' } }]);
 */
const plugin: EslintPlugin = Object.assign(base, {
  configs,
  compose: ((...input: unknown[]) => compose(input, defaults)) as EslintPlugin['compose'],
  default: base,
});

export { plugin as default, plugin as 'module.exports' };
