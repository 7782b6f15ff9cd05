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
  let skips = hasOffsets;

  function enqueue(node: Node | null | undefined, parent: Path, key: string, index?: number): void {
    if (node && (!skips || holdsOffset(node, offsets) || isDecorated(node, key))) {
      paths.push({ node, parent, key, index });
    }
  }

  for (let path = paths.pop(); path; path = paths.pop()) {
    const state = visit(path, states.pop() as State);
    skips = hasOffsets && !skipsNothing(state);
    for (const key of visitorKeys[path.node.type] ?? NO_KEYS) {
      const value = path.node[key as keyof Node] as Node | Node[] | undefined;
      if (!Array.isArray(value)) enqueue(value, path, key);
      else
        for (let index = 0; index < value.length; index++) enqueue(value[index], path, key, index);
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
  return offsets.sort((a, b) => a - b);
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
function isDecorated(node: Node, key: string): boolean {
  const mayBe = key === 'params' || key === 'body' || key === 'declaration';
  return mayBe && Boolean((node.declaration ?? node).decorators?.length);
}
