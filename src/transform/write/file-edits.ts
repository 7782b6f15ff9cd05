// The edits for a whole file.
import type { Plan } from '../../core/analyze.js';
import type { ImportedName } from '../../core/imports.js';
import { PACKAGE_NAME } from '../../core/names.js';
import { isTypeImport } from '../../core/syntax/ast.js';
import type { ParsedSource, Source } from '../read/source.js';
import { addCallEdits } from './call-edits.js';
import { sortEdits, type Edit, type EditContext } from './edit.js';
import { importEdits } from './import-edits.js';
import {
  avoidDollar,
  groupTypeReferences,
  renameParameters,
  type Renames,
} from './rename-parameters.js';

interface EditOptions {
  /** Keep every line on its line number. Otherwise, lines that become empty are removed. */
  keepLines: boolean;
  /** For text that is type-checked but never run: keep the imports, and do not rename Svelte's `$`. */
  onlyCalls?: boolean;
  /** The calls to convert, with their parameters' names. By default, all keep their placeholders. */
  renames?: Renames;
}

export interface RemovalOptions {
  keepLines: boolean;
  /**
   * A linter already knows that the file is a module, so `export {}` is left out. In TypeScript, the
   * first import becomes `import {} from 'fn.macro'`.
   */
  isForLinter?: boolean;
  /** Chooses the names of a program's parameters. By default, they keep those of the placeholders. */
  rename?: (source: ParsedSource) => Renames;
}

/** The edits that expand a file for a compiler. They are sorted and do not overlap. */
export function fileEdits(
  { code, language, plan }: Source,
  { keepLines, onlyCalls, renames }: EditOptions,
): Edit[] {
  if (!plan) return [];
  if (language.reservesDollar && !onlyCalls) renames ??= avoidDollar(plan, code);
  const converted = renames ? [...renames.keys()] : plan.calls;
  const context: EditContext = {
    keepLines,
    code,
    isTypeScript: language.syntax !== 'jsx',
    removedStatements: new Set(),
    calls: new Map(converted.map(call => [call.path.node, call])),
  };
  const edits = onlyCalls ? [] : importEdits(plan, context);
  const calls = renames ? renameParameters(renames, plan, edits) : plan.calls;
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

function removeFromProgram(
  source: Source,
  { keepLines, isForLinter, rename }: RemovalOptions,
): Edit[] {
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
    { keepLines, renames: rename?.({ ...source, plan }) },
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
function importsUsedByTypes(plan: Plan): ImportedName[] {
  const needed = groupTypeReferences(plan).get(undefined) ?? [];
  return plan.imports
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
