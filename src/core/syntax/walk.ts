import type { Node, NodeOfType, Path } from './ast.js';

/** A parsed file, as a host passes it to the core. */
export interface Tree {
  program: NodeOfType<'Program'>;
  /** The parser's table of the keys that hold each node type's children. */
  visitorKeys: Readonly<Record<string, readonly string[] | undefined>>;
  source: string;
  /** Whether every `start` and `end` is an offset into `source`. If so, `walk` skips most nodes. */
  hasOffsets: boolean;
}

type Children = Record<string, Node | (Node | null)[] | null | undefined>;

const NO_KEYS: readonly string[] = [];

/**
 * Visits parents before children, and passes each child the state that its parent returned.
 *
 * For speed, it may skip a subtree that contains none of the sorted `offsets`, unless `visitsAll` is
 * true for the parent's state. It is not recursive, because generated code can be nested deeply
 * enough to overflow the call stack.
 */
export function walk<State>(
  { program, visitorKeys, hasOffsets }: Tree,
  offsets: number[],
  initial: State,
  visit: (path: Path, state: State) => State,
  visitsAll: (state: State) => boolean = () => false,
): void {
  const paths: Path[] = [{ node: program, parent: undefined, key: '', index: undefined }];
  const states = [initial];

  for (let path = paths.pop(); path; path = paths.pop()) {
    const state = visit(path, states.pop() as State);
    const canSkip = hasOffsets && !visitsAll(state);

    // A `for...of` here would allocate for every key of every node.
    const keys = visitorKeys[path.node.type] ?? NO_KEYS;
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at] ?? '';
      const value = (path.node as unknown as Children)[key];
      if (!value) continue;
      if (Array.isArray(value))
        pushElements(paths, path, key, value, canSkip ? offsets : undefined);
      // Decorators can come before the `start` of an exported class, so always enter a declaration.
      else if (!canSkip || key === 'declaration' || containsOffset(offsets, value.start, value.end))
        paths.push({ node: value, parent: path, key, index: undefined });
    }
    while (states.length < paths.length) states.push(state);
  }
}

/** Pushes the elements that contain one of `offsets`. Without `offsets`, it pushes all. */
function pushElements(
  paths: Path[],
  parent: Path,
  key: string,
  elements: (Node | null)[],
  offsets: number[] | undefined,
): void {
  // Decorators can come before the `start` of their class, parameter or `export`. So treat an
  // element as starting where the previous one ends.
  let start = offsets && parent.parent && key !== 'decorators' ? parent.node.start : 0;
  for (let index = 0; index < elements.length; index++) {
    const node = elements[index];
    if (!node) continue;
    const end = offsets ? node.end : 0;
    if (!offsets || containsOffset(offsets, start, end)) paths.push({ node, parent, key, index });
    start = end;
  }
}

/** The sorted offsets of `words` in `source`. Several times faster than a regular expression. */
export function findOffsets(words: string[], source: string): number[] {
  const offsets: number[] = [];
  for (const word of words) {
    for (let at = source.indexOf(word); at >= 0; at = source.indexOf(word, at + 1))
      offsets.push(at);
  }
  return words.length > 1 ? offsets.sort((a, b) => a - b) : offsets;
}

function containsOffset(offsets: number[], start: number, end: number): boolean {
  let low = 0;
  let high = offsets.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((offsets[middle] ?? Infinity) < start) low = middle + 1;
    else high = middle;
  }
  return low < offsets.length && (offsets[low] ?? Infinity) < end;
}
