// Finds the file's import of the macro, or adds one where that changes nothing else.
import type { Rule, SourceCode } from 'eslint';
import type { Plan } from '../../core/analyze.js';
import { isMacroExport, PLACEHOLDERS } from '../../core/names.js';
import { isModuleSyntax, isTypeImport } from '../../core/syntax/ast.js';
import { addImport } from '../../transform/write/add-import.js';
import { asRuleNode, getRange, toFix } from '../ast.js';
import { convertsAllCalls } from '../prefer-arrow.js';

export interface MacroImport {
  /** The local name of the macro. */
  name: string;
  /** The identifiers that the file's imports of the package declare. */
  locals: Set<object>;
  /** Adds the import, or keeps another rule's fix from removing it in the same pass. */
  fixes: Rule.Fix[];
  /** The placeholders that the file can use under their own names. */
  placeholders: ReadonlySet<string>;
}

export function findMacroImport(
  plan: Plan | undefined,
  sourceCode: SourceCode,
  filename: string,
): MacroImport | undefined {
  if (plan?.problems.length) return undefined;
  return plan?.imports.length ? readExistingImport(plan) : createImport(sourceCode, filename);
}

function readExistingImport(plan: Plan): MacroImport | undefined {
  const names = plan.imports.flatMap(each => each.names);
  const macro = plan.imports
    .filter(({ path }) => !isTypeImport(path.node))
    .flatMap(each => each.names)
    .find(({ imported }) => isMacroExport(imported) || imported === 'require');
  const placeholders = names.filter(({ imported }) => PLACEHOLDERS.has(imported));
  if (!macro || placeholders.some(({ local, imported }) => local.name !== imported))
    return undefined;

  const { name } = macro.local;
  return {
    name,
    locals: new Set(names.map(({ local }) => local)),
    fixes: convertsAllCalls(plan) ? [{ range: getRange(macro.local), text: name }] : [],
    // A file that imports placeholders may have no global ones.
    placeholders:
      placeholders.length > 0
        ? new Set(placeholders.map(({ imported }) => imported))
        : PLACEHOLDERS,
  };
}

function createImport(sourceCode: SourceCode, filename: string): MacroImport | undefined {
  const { globalScope } = sourceCode.scopeManager;
  if (!globalScope) return undefined;
  const findGlobalUses = (name: string): Rule.Node[] =>
    [...globalScope.through, ...(globalScope.set.get(name)?.references ?? [])]
      .filter(({ identifier }) => identifier.name === name)
      .map(({ identifier }) => asRuleNode(identifier));

  // The import would capture a global `fn`, turn a global `$1` into an error, and give `$` two meanings.
  if (['fn', ...PLACEHOLDERS].some(name => findGlobalUses(name).length > 0)) return undefined;
  // A variable named `fn` would shadow the import.
  if (sourceCode.scopeManager.scopes.some(scope => scope.set.has('fn'))) return undefined;

  // Any other file may be a classic script, which cannot import. So may one that tests for CommonJS.
  const isModule = /\.m[jt]s$/.test(filename) || sourceCode.ast.body.some(isModuleSyntax);
  const commonJsUses = ['require', 'module', 'exports'].flatMap(findGlobalUses);
  const isCommonJs =
    commonJsUses.length > 0 &&
    !commonJsUses.some(
      ({ parent }) => parent.type === 'UnaryExpression' && parent.operator === 'typeof',
    );
  if (!isModule && !isCommonJs) return undefined;

  const fixes = [toFix(addImport(sourceCode.text, filename, { isCommonJs: !isModule }))];
  return { name: 'fn', locals: new Set(), fixes, placeholders: PLACEHOLDERS };
}
