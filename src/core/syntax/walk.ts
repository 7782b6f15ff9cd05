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
 * skip a node that holds none of `offsets`, unless `skipsNothing` for that state. It keeps its own stack, because generated code
 * can be nested deeper than the call stack allows.
 */
export function walk<State>(
  { program, visitorKeys, hasOffsets }: Tree,
  offsets: number[],
  initial: State,
  visit: (path: Path, state: State) => State,
  skipsNothing: (state: State) => boolean = () => false,
): void {
  const paths: Path[] = [{ node: program, parent: undefined, key: '', index: undefined }];
  const states = [initial];

  for (let path = paths.pop(); path; path = paths.pop()) {
    const state = visit(path, states.pop() as State);
    const skips = hasOffsets && !skipsNothing(state);

    // A `for...of` here would allocate for every key of every node.
    const keys = visitorKeys[path.node.type] ?? NO_KEYS;
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at]!;
      const value = path.node[key as keyof Node] as Node | (Node | null)[] | null | undefined;
      if (!value) continue;
      // Decorators can lie before the start of their class, parameter or `export`. So a declaration is
      // always entered, and an item of a list is taken to start where the one before it ends.
      if (!Array.isArray(value)) {
        if (skips && key !== 'declaration' && !hasOffsetIn(offsets, value.start, value.end))
          continue;
        paths.push({ node: value, parent: path, key, index: undefined });
        continue;
      }
      let start = skips && path.parent && key !== 'decorators' ? path.node.start : 0;
      for (let index = 0; index < value.length; index++) {
        const node = value[index];
        if (!node) continue;
        const end = skips ? node.end : 0;
        if (!skips || hasOffsetIn(offsets, start, end))
          paths.push({ node, parent: path, key, index });
        start = end;
      }
    }
    while (states.length < paths.length) states.push(state);
  }
}

/** Where the words stand in `source`, in order. This is several times as fast as a pattern. */
export function offsetsOf(words: string[], source: string): number[] {
  const offsets: number[] = [];
  for (const word of words) {
    for (let at = source.indexOf(word); at >= 0; at = source.indexOf(word, at + 1))
      offsets.push(at);
  }
  return words.length > 1 ? offsets.sort((a, b) => a - b) : offsets;
}

function hasOffsetIn(offsets: number[], start: number, end: number): boolean {
  let low = 0;
  let high = offsets.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (offsets[middle]! < start) low = middle + 1;
    else high = middle;
  }
  return low < offsets.length && offsets[low]! < end;
}
