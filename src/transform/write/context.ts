import type { Call } from '../../core/analyze.js';
import type { Node } from '../../core/syntax/node.js';

/** What the edits of one file need to know. */
export interface EditContext {
  keepLines: boolean;
  code: string;
  isTypeScript: boolean;
  /** The start of each statement that goes, because it only imports the package. */
  removedStatements: Set<number>;
  calls: Map<Node, Call>;
}
