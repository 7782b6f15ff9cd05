// Recognises what compilers make of an import when they write CommonJS. It only picks a message:
// the user wrote a valid import, and must not be told to write one.
import { memberAccessOf, withParentheses, type Node, type Path } from './syntax/node.js';

const HELPER = /^_+(?:importDefault|importStar|toESM|interop)/;

/** What tsc, esbuild, SWC and Babel call the module. */
const GENERATED_NAME = /^(?:fn_macro_|import_fn|_fnmacro|_fn)\d*$/;

/** `__importDefault(require('fn.macro'))`. A minifier renames the helper, but its mark stays. */
export function isCompiledRequire({ key, parent }: Path, source: string): boolean {
  if (key !== 'arguments' || parent?.node.type !== 'CallExpression') return false;
  return isHelper(parent.node.callee) || source.includes('__esModule');
}

/** `(0, fn_macro_1.default)($)`, or any misuse of a name that a compiler made up. */
export function isCompiledReference(reference: Path): boolean {
  if (GENERATED_NAME.test(reference.node.name)) return true;
  const sequence = memberAccessOf(reference)?.parent;
  return (
    sequence?.node.type === 'SequenceExpression' &&
    sequence.node.expressions[0]!.value === 0 &&
    withParentheses(sequence).key === 'callee'
  );
}

/** Sucrase writes `fn($)` as `_fnmacro.fn.call(void 0, $)`, which reads as another form. */
export function dropsReceiver(call: Node): boolean {
  return call.arguments[0]?.operator === 'void';
}

/** A helper may be imported: `tslib_1.__importDefault`, `(0, _interopRequireDefault2.default)`. */
function isHelper(node: Node): boolean {
  switch (node.type) {
    case 'ParenthesizedExpression':
      return isHelper(node.expression);
    case 'SequenceExpression':
      return node.expressions.some(isHelper);
    case 'MemberExpression':
      return isHelper(node.object) || isHelper(node.property);
    default:
      return node.type === 'Identifier' && HELPER.test(node.name);
  }
}
