import type { Plan } from '../core/analyze.js';
import { isMacroExport, PLACEHOLDERS } from '../core/names.js';
import { isModuleSyntax, type Node } from '../core/syntax/node.js';
import { addImport } from '../transform/write/add-import.js';
import { lintNode, type Fix, type LintNode, type SourceCode } from './eslint-api.js';

export interface MacroImport {
  /** What the file calls the macro. */
  name: string;
  /** The identifiers that its imports of the package declare. */
  locals: Set<Node>;
  /** Adds the import, or keeps other rules' fixes from removing it as unused in the same pass. */
  fixes: Fix[];
  /** The placeholders that the file can use under their own names. */
  placeholders: ReadonlySet<string>;
}

/** How this file can get at the macro, if it can without any change of meaning. */
export function macroImportFor(
  plan: Plan | undefined,
  sourceCode: SourceCode,
  filename: string,
): MacroImport | undefined {
  if (plan && plan.problems.length > 0) return undefined;
  const names = plan?.imports.flatMap(each => each.names) ?? [];
  if (plan && plan.imports.length > 0) {
    const usable = plan.imports
      .filter(({ path }) => lintNode(path.node).importKind !== 'type')
      .flatMap(each => each.names);
    const macro = usable.find(({ imported }) => isMacroExport(imported) || imported === 'require');
    // A file that imports placeholders may have no global ones.
    const imported = names.filter(name => PLACEHOLDERS.has(name.imported));
    if (!macro || imported.some(({ local, imported }) => local.name !== imported)) return undefined;
    const placeholders =
      imported.length > 0 ? new Set(imported.map(name => name.imported)) : PLACEHOLDERS;
    const { name, range } = lintNode(macro.local);
    return {
      name,
      locals: new Set(names.map(({ local }) => lintNode(local))),
      fixes: plan.calls.length > 0 ? [] : [{ range, text: name }],
      placeholders,
    };
  }

  // The import would capture a global `fn`, turn a global `$1` into an error, and give `$` two meanings.
  const { through, set } = sourceCode.scopeManager.globalScope;
  const globalUses = (name: string): LintNode[] =>
    [...through, ...(set.get(name)?.references ?? [])]
      .map(({ identifier }) => identifier)
      .filter(node => node.name === name);
  if (['fn', ...PLACEHOLDERS].some(name => globalUses(name).length > 0)) return undefined;

  // A variable named `fn` would shadow the import.
  if (sourceCode.scopeManager.scopes.some(scope => scope.set.has('fn'))) return undefined;

  // Any other file may be a classic script, which can import nothing. So may one that tests for CommonJS.
  const isModule = /\.m[jt]s$/.test(filename) || sourceCode.ast.body.some(isModuleSyntax);
  const commonJs = ['require', 'module', 'exports'].flatMap(globalUses);
  const isCommonJs =
    commonJs.length > 0 && commonJs.every(({ parent }) => parent.operator !== 'typeof');
  if (!isModule && !isCommonJs) return undefined;
  const { start, end, text } = addImport(sourceCode.text, filename, { isCommonJs: !isModule });
  return {
    name: 'fn',
    locals: new Set(),
    fixes: [{ range: [start, end], text }],
    placeholders: PLACEHOLDERS,
  };
}
