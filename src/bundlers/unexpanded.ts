// An expanded file no longer imports the package. So a bundler that still meets the import would
// build a program that throws.
import { IN_NODE_MODULES, SUPPORTED_ID, withoutQuery } from '../transform/read/language.js';
import { readSource } from '../transform/read/source.js';
import type { Filter } from './filter.js';

export const PACKAGE_ID = /^fn\.macro$/;

export function describeUnexpanded(importer: string, accepts: Filter): string {
  const path = withoutQuery(importer);
  return `${path} imports fn.macro but was not expanded, so it would throw when it runs. ${fixFor(importer, accepts)}`;
}

/** For a script that is shipped as an asset, whose imports the bundler never looks at. */
export function importsPackage(script: string, path = 'asset.js'): boolean {
  return Boolean(readSource(script, path)?.plan?.imports.length);
}

export function describeAsset(path: string, fix: string): string {
  return `${path} imports fn.macro but is shipped as an asset, unexpanded, so it would throw when it runs. ${fix}, or write its calls as arrows.`;
}

function fixFor(importer: string, accepts: Filter): string {
  const byMirror = "Put `fn-macro run` before the build's command, or write its calls as arrows.";
  if (/\.mdx$/.test(withoutQuery(importer)) && accepts(importer))
    return "MDX is expanded by 'fn.macro/vite' only. Use that, or write its calls as arrows.";
  if (accepts(importer)) {
    return SUPPORTED_ID.test(importer)
      ? `Another plugin loads it before ours can. ${byMirror}`
      : 'The plugin does not know its language. Move its calls to a script, or write them as arrows.';
  }
  return IN_NODE_MODULES.test(importer)
    ? 'To expand dependencies too, give the plugin `exclude: []`.'
    : "Change the plugin's `include` or `exclude` so that it is covered.";
}
