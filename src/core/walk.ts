import type { Node, Path } from './node.js';

/** A parsed file, as a host hands it to the core. */
export interface Tree {
  program: Node;
  /** The parser's table of the keys that hold each node type's children. */
  visitorKeys: Readonly<Record<string, readonly string[] | undefined>>;
  source: string;
  /** Every `start` and `end` is an offset into `source`, which lets a walk skip most nodes. */
  hasOffsets: boolean;
}

const NO_KEYS: readonly string[] = [];

/**
 * Visits parents before children, and hands each child the state that its parent returned. It may
 * skip a node whose text has no match of `pattern`. It keeps its own stack, because generated code
 * can be nested deeper than the call stack allows.
 */
export function walk<State>(
  { program, visitorKeys, source, hasOffsets }: Tree,
  pattern: RegExp,
  initial: State,
  visit: (path: Path, state: State) => State,
): void {
  const offsets = hasOffsets ? offsetsOf(pattern, source) : undefined;
  const paths: Path[] = [{ node: program, parent: undefined, key: '', index: undefined }];
  const states = [initial];

  function enqueue(node: Node | null | undefined, parent: Path, key: string, index?: number): void {
    if (node && (!offsets || holdsOffset(node, offsets) || isDecorated(node))) {
      paths.push({ node, parent, key, index });
    }
  }

  for (let path = paths.pop(); path; path = paths.pop()) {
    const state = visit(path, states.pop() as State);
    for (const key of visitorKeys[path.node.type] ?? NO_KEYS) {
      const value = path.node[key as keyof Node] as Node | Node[] | undefined;
      if (!Array.isArray(value)) enqueue(value, path, key);
      else
        for (let index = 0; index < value.length; index++) enqueue(value[index], path, key, index);
    }
    while (states.length < paths.length) states.push(state);
  }
}

/** The offset of the last character of each match, in order. */
function offsetsOf(pattern: RegExp, source: string): number[] {
  const offsets: number[] = [];
  while (pattern.test(source)) offsets.push(pattern.lastIndex - 1);
  return offsets;
}

function holdsOffset(node: Node, offsets: number[]): boolean {
  let low = 0;
  let high = offsets.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (offsets[middle]! < node.start) low = middle + 1;
    else high = middle;
  }
  return low < offsets.length && offsets[low]! < node.end;
}

/** Decorators can lie outside the range of the parameter or `export` that they belong to. */
function isDecorated(node: Node): boolean {
  return Boolean((node.declaration ?? node).decorators?.length);
}
