// Compares two scripts without their layout.
import { SCRIPT, syntaxForExtension, type Syntax } from './language.js';
import { parse, parseComments } from './parse.js';

/** Whether both parse, to the same tree with the same comments. */
export function isSameProgram(a: string, b: string, filename: string): boolean {
  const extension = SCRIPT.exec(filename)?.[1];
  if (extension === undefined) return false;
  const [first, second] = [a, b].map(code => serialize(code, syntaxForExtension(extension)));
  return first !== undefined && first === second;
}

function serialize(code: string, syntax: Syntax): string | undefined {
  const { tree, problems } = parse(code, syntax);
  if (!tree || problems.length > 0) return undefined;
  return JSON.stringify([tree.program, parseComments(code, syntax)], withoutLayout);
}

function withoutLayout(key: string, value: unknown): unknown {
  if (key === 'start' || key === 'end') return undefined;
  if (typeof value === 'bigint') return String(value);
  const node = value as { type?: string; expression?: unknown } | null;
  return node?.type === 'ParenthesizedExpression' ? withoutLayout(key, node.expression) : value;
}
