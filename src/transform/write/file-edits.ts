// The edits for a whole file.
import { refersToParameter, type Plan } from '../../core/analyze.js';
import type { ImportedName } from '../../core/imports.js';
import { PACKAGE_NAME } from '../../core/names.js';
import { isTypeImport } from '../../core/syntax/ast.js';
import type { Source } from '../read/source.js';
import { addCallEdits } from './call-edits.js';
import { sortEdits, type Edit, type EditContext } from './edit.js';
import { importEdits } from './import-edits.js';
import { renameDollar } from './rename-parameters.js';

interface EditOptions {
  /** Keep every line on its line number. Otherwise, lines that become empty are removed. */
  keepLines: boolean;
  /** For text that is type-checked but never run: keep the imports, and do not rename Svelte's `$`. */
  onlyCalls?: boolean;
}

export interface RemovalOptions {
  keepLines: boolean;
  /**
   * A linter already knows that the file is a module, so `export {}` is left out. In TypeScript, the
   * first import becomes `import {} from 'fn.macro'`.
   */
  isForLinter?: boolean;
}

/** The edits that expand a file for a compiler. They are sorted and do not overlap. */
export function fileEdits(
  { code, language, plan }: Source,
  { keepLines, onlyCalls }: EditOptions,
): Edit[] {
  if (!plan) return [];
  const context: EditContext = {
    keepLines,
    code,
    isTypeScript: language.syntax !== 'jsx',
    removedStatements: new Set(),
    calls: new Map(plan.calls.map(call => [call.path.node, call])),
  };
  const edits = onlyCalls ? [] : importEdits(plan, context);
  const calls =
    language.reservesDollar && !onlyCalls ? renameDollar(plan, code, edits) : plan.calls;
  for (const call of calls) addCallEdits(call, context, edits);
  return sortEdits(edits);
}

/**
 * Like `fileEdits`, but the result still type-checks: an import that a type needs becomes an
 * `import type`. The programs must have no problems.
 */
export function removeMacroEdits(programs: Source[], options: RemovalOptions): Edit[] {
  const edits = programs.flatMap(source => removeFromProgram(source, options));
  return programs.length > 1 ? edits.sort((a, b) => a.start - b.start) : edits;
}

function removeFromProgram(source: Source, { keepLines, isForLinter }: RemovalOptions): Edit[] {
  const { code, filename, language, plan } = source;
  if (!plan) return [];

  const firstImport = plan.imports.find(({ path }) => !isTypeImport(path.node))?.path.node;
  let typeImports = importsUsedByTypes(plan).map(printTypeImport).join(' ');
  if (isForLinter && language.syntax !== 'jsx' && firstImport?.type === 'ImportDeclaration') {
    // Keep the original quotes, because a lint fix may copy them.
    typeImports ||= `import {} from ${code.slice(firstImport.source.start, firstImport.source.end)};`;
  }
  const isModuleAnyway = isForLinter || typeImports !== '' || /\.m[jt]s$/.test(filename);
  const edits = fileEdits(
    plan.needsEmptyExport && isModuleAnyway
      ? { ...source, plan: { ...plan, needsEmptyExport: false } }
      : source,
    { keepLines },
  );
  if (!typeImports || !firstImport) return edits;

  const edit = edits.find(
    ({ start, end }) => start <= firstImport.start && firstImport.start < end,
  );
  if (edit) {
    const removed = code.slice(edit.start, edit.end);
    const indentation = /^[ \t]*/.exec(removed)?.[0] ?? '';
    edit.text = indentation + typeImports + edit.text + removed.slice(removed.trimEnd().length);
  }
  return edits;
}

/** The imports that a type such as `typeof fn` still needs once the calls are arrows. */
function importsUsedByTypes({ imports, calls, typeReferences }: Plan): ImportedName[] {
  const needed = typeReferences.filter(
    ({ node }) => !calls.some(call => refersToParameter(node, call)),
  );
  return imports
    .filter(({ path }) => path.node.type !== 'VariableDeclarator' && !isTypeImport(path.node))
    .flatMap(({ names }) => names)
    .filter(({ local }) => needed.some(({ node }) => node.name === local.name));
}

function printTypeImport({ imported, local: { name } }: ImportedName): string {
  let clause = imported === name ? `{ ${name} }` : `{ ${imported} as ${name} }`;
  if (imported === '*') clause = `* as ${name}`;
  else if (imported === 'default' || imported === 'require') clause = name;
  return `import type ${clause} from '${PACKAGE_NAME}';`;
}
