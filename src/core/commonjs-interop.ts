// Recognises an import of the package that a compiler has already turned into CommonJS. This only
// selects the error message: the user wrote a valid import, and should not be told to write one.
import {
  findMemberAccess,
  hasType,
  includeParentheses,
  type CallExpression,
  type Identifier,
  type Node,
  type Path,
} from './syntax/ast.js';

const INTEROP_HELPER = /^_+(?:importDefault|importStar|toESM|interop)/;

/** The variable names that tsc, esbuild, SWC and Babel generate for the module. */
const GENERATED_NAME = /^(?:fn_macro_|import_fn|_fnmacro|_fn)\d*$/;

/** Matches `__importDefault(require('fn.macro'))`. Minifiers rename the helper, but not `__esModule`. */
export function isCompiledRequire({ key, parent }: Path, source: string): boolean {
  if (key !== 'arguments' || !hasType(parent, 'CallExpression')) return false;
  return isInteropHelper(parent.node.callee) || source.includes('__esModule');
}

/** Matches `(0, fn_macro_1.default)($)`, and any use of a generated name. */
export function isCompiledReference(reference: Path<Identifier>): boolean {
  if (GENERATED_NAME.test(reference.node.name)) return true;
  const sequence = findMemberAccess(reference)?.parent;
  if (!hasType(sequence, 'SequenceExpression')) return false;
  const [first] = sequence.node.expressions;
  const startsWithZero = first !== undefined && 'value' in first && first.value === 0;
  return startsWithZero && includeParentheses(sequence).key === 'callee';
}

/** Sucrase compiles `fn($)` to `_fnmacro.fn.call(void 0, $)`, which looks like our `fn.call`. */
export function passesVoidAsThis({ arguments: [first] }: CallExpression): boolean {
  return first?.type === 'UnaryExpression' && first.operator === 'void';
}

/** The helper may be imported: `tslib_1.__importDefault`, `(0, _interopRequireDefault2.default)`. */
function isInteropHelper(node: Node): boolean {
  switch (node.type) {
    case 'ParenthesizedExpression':
      return isInteropHelper(node.expression);
    case 'SequenceExpression':
      return node.expressions.some(isInteropHelper);
    case 'MemberExpression':
      return isInteropHelper(node.object) || isInteropHelper(node.property);
    default:
      return node.type === 'Identifier' && INTEROP_HELPER.test(node.name);
  }
}
