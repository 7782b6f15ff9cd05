// An expanded file no longer imports the package. A build that still meets the import would fail
// anyway, but a plugin can name the file and the option at fault, and also sees externals.
import { IN_NODE_MODULES, SUPPORTED_ID, withoutQuery } from '../transform/read/language.js';
import { readSource } from '../transform/read/source.js';
import type { Filter } from './filter.js';

export const PACKAGE_ID = /^fn\.macro$/;

export function describeUnexpanded(importer: string, accepts: Filter): string {
  const path = withoutQuery(importer);
  return `${path} imports fn.macro but was not expanded, so it would throw when it runs. ${suggestFix(importer, accepts)}`;
}

/** For a script that is shipped as an asset, whose imports the bundler never looks at. */
export function importsPackage(script: string, path = 'asset.js'): boolean {
  return Boolean(readSource(script, path)?.plan?.imports.length);
}

export function describeAsset(path: string, fix: string): string {
  return `${path} imports fn.macro but is shipped as an asset, unexpanded, so it would throw when it runs. ${fix}, or write its calls as arrows.`;
}

function suggestFix(importer: string, accepts: Filter): string {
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
