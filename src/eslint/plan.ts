import { analyze, type Plan } from '../core/analyze.js';
import { PACKAGE_NAME } from '../core/names.js';
import type { SourceCode } from './eslint-api.js';

const plans = new WeakMap<SourceCode, Plan>();

/** A config without `files` also runs our rules on HTML, JSON and the like, which have no scopes. */
export function isJavaScript({ ast, scopeManager }: SourceCode): boolean {
  return ast.type === 'Program' && Boolean(scopeManager?.globalScope);
}

/** One analysis serves both rules. Gives nothing for a file that never mentions the package. */
export function planOf(sourceCode: SourceCode): Plan | undefined {
  const { ast: program, visitorKeys, text: source } = sourceCode;
  if (!isJavaScript(sourceCode) || !source.includes(PACKAGE_NAME)) return undefined;
  // typescript-eslint's nodes have no `start` and `end`.
  if (!plans.has(sourceCode))
    plans.set(
      sourceCode,
      analyze({ program: program as never, visitorKeys, source, hasOffsets: false }),
    );
  return plans.get(sourceCode);
}
