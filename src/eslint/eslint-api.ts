// The part of ESLint's API that the rules use. It is the same in versions 9 and 10.
import type { Node } from '../core/syntax/node.js';

export type Range = [number, number];

/** Also stands for tokens and comments. */
export interface LintNode extends Node {
  parent: LintNode;
  range: Range;
  loc: Record<'start' | 'end', { line: number; column: number }>;
  async: boolean;

  returnType?: Node;
  left: Node;
  right: Node;
}

interface Reference {
  identifier: LintNode;
  /** Whether this is the write in a declaration. */
  init?: boolean;

  isWrite(): boolean;
}

export interface Variable {
  scope: Scope;
  defs: { type: string; parent?: Node | null }[];
  /** Where it is declared. */
  identifiers: Node[];
  references: Reference[];
}

export interface Scope {
  type: string;
  upper: Scope | null;
  variableScope: Scope;
  references: Reference[];
  set: Map<string, Variable>;
  /** References that nothing in this scope declares. */
  through: Reference[];
}

export interface SourceCode {
  ast: LintNode;
  text: string;
  visitorKeys: Record<string, string[]>;
  scopeManager: { globalScope: Scope; scopes: Scope[] };
  getScope(node: Node): Scope;
  getText(node: Node): string;
  getTokens(node: Node): LintNode[];
  getTokenBefore(node: Node): LintNode | null;
  getTokenAfter(node: Node): LintNode | null;
  getAllComments(): LintNode[];
  getCommentsBefore(node: Node): LintNode[];
  getCommentsAfter(node: Node): LintNode[];
  markVariableAsUsed(name: string, node: Node): void;
}

export interface Fix {
  range: Range;
  text: string;
}

interface Context {
  filename: string;
  languageOptions: { parserOptions?: { programs?: unknown } };
  sourceCode: SourceCode;
  report(problem: {
    node: Node;
    messageId: string;
    data?: Record<string, string>;
    fix?: () => Fix[];
    suggest?: { messageId: string; data: Record<string, string>; fix: () => Fix[] }[];
  }): void;
}

export interface Rule {
  meta: object;
  create(context: Context): Record<string, (node: LintNode) => void>;
}

/** The core hands back the nodes that it was given. */
export function lintNode(node: { type: string }): LintNode {
  return node as LintNode;
}
