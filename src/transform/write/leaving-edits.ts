import { namesParameter, type Plan } from '../../core/analyze.js';
import type { ImportedName } from '../../core/imports.js';
import { PACKAGE_NAME } from '../../core/names.js';
import type { Source } from '../read/source.js';
import type { Edit } from './edit.js';
import { editsFor } from './file-edits.js';

export interface LeavingOptions {
  keepLines: boolean;
  /**
   * A linter is told that the file is a module, so it needs no `export {}`. In TypeScript it gets an
   * import of no names in place of the first.
   */
  isForLinter?: boolean;
}

/** Takes the macro out as a person would, so that the file still type-checks. The programs must have no problems. */
export function editsToLeave(programs: Source[], options: LeavingOptions): Edit[] {
  const edits = programs.flatMap(source => editsForProgram(source, options));
  return programs.length > 1 ? edits.sort((a, b) => a.start - b.start) : edits;
}

function editsForProgram(source: Source, { keepLines, isForLinter }: LeavingOptions): Edit[] {
  const { code, filename, language, plan } = source;
  if (!plan) return [];

  const firstImport = plan.imports.find(({ path }) => path.node.importKind !== 'type')?.path.node;
  let typeImports = namesInTypes(plan).map(typeImportOf).join(' ');
  if (isForLinter && language.syntax !== 'jsx' && firstImport?.source) {
    // A fix may copy its quotes.
    typeImports ||= `import {} from ${code.slice(firstImport.source.start, firstImport.source.end)};`;
  }
  const isModuleAnyway = isForLinter || typeImports !== '' || /\.m[jt]s$/.test(filename);
  const needsEmptyExport = plan.needsEmptyExport && !isModuleAnyway;
  const edits = editsFor({ ...source, plan: { ...plan, needsEmptyExport } }, { keepLines });

  const edit =
    typeImports &&
    edits.find(({ start, end }) => start <= firstImport!.start && firstImport!.start < end);
  if (edit) {
    const removed = code.slice(edit.start, edit.end);
    edit.text = /^[ \t]*/.exec(removed)![0] + typeImports + edit.text + /\s*$/.exec(removed)![0];
  }
  return edits;
}

/** The imports that a type such as `typeof fn` still needs once the calls are arrows. */
function namesInTypes({ imports, calls, typeReferences }: Plan): ImportedName[] {
  const needed = typeReferences.filter(reference => !namesParameter(reference, calls));
  return imports
    .filter(
      ({ path }) => path.node.type !== 'VariableDeclarator' && path.node.importKind !== 'type',
    )
    .flatMap(({ names }) => names)
    .filter(({ local }) => needed.some(({ node }) => node.name === local.name));
}

function typeImportOf({ imported, local: { name } }: ImportedName): string {
  let clause = imported === name ? `{ ${name} }` : `{ ${imported} as ${name} }`;
  if (imported === '*') clause = `* as ${name}`;
  else if (imported === 'default' || imported === 'require') clause = name;
  return `import type ${clause} from '${PACKAGE_NAME}';`;
}
