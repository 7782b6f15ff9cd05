// The package's text transform, with Babel's parser in place of oxc, which is native.
import { packages } from '@babel/standalone';
import { analyze } from '../../../../src/core/analyze.js';
import { MacroError } from '../../../../src/core/error.js';
import type { NodeOfType } from '../../../../src/core/syntax/ast.js';
import { locate } from '../../../../src/core/syntax/lines.js';
import type { Source } from '../../../../src/transform/read/source.js';
import { applyEdits } from '../../../../src/transform/write/edit.js';
import { removeMacroEdits } from '../../../../src/transform/write/file-edits.js';
import { FILE_NAME } from '../sandbox/protocol.js';

/** Replaces the calls and removes the import. All other text stays as the user laid it out. */
export function expandText(code: string): string {
  const { program } = packages.parser.parse(code, {
    sourceType: 'module',
    plugins: ['typescript', 'jsx'],
    // The edits rely on parentheses being nodes, as they are in oxc's tree.
    createParenthesizedExpressions: true,
  });
  const plan = analyze({
    program: program as unknown as NodeOfType<'Program'>,
    visitorKeys: packages.types.VISITOR_KEYS,
    source: code,
    hasOffsets: true,
  });
  const [problem] = plan.problems;
  if (problem) throw new MacroError(problem, FILE_NAME, code, locate(code, problem.node.start));

  const source: Source = {
    filename: FILE_NAME,
    code,
    language: { syntax: 'tsx', reservesDollar: false },
    // A program here is always a module, so it needs no `export {}` to stay one.
    plan: { ...plan, needsEmptyExport: false },
    problems: [],
  };
  const expanded = applyEdits(code, removeMacroEdits([source], { keepLines: false }));
  // The blank line below the import would come first.
  return expanded.replace(/^\n+/, '');
}
