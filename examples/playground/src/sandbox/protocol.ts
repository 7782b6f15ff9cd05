// What the page, the compiler and the sandbox agree on.

export const FILE_NAME = 'playground.tsx';
export const JSX_FACTORY = '__element';
export const JSX_FRAGMENT = '__fragment';

export const MAX_LINES = 500;
export const MAX_CHARACTERS = 50_000;

export interface Line {
  kind: 'log' | 'warn' | 'error' | 'note';
  text: string;
}

/**
 * `busy` and `idle` may alternate, since code can set a timer after it seemed done. `threw` tells of an
 * uncaught error, which does not end the timers.
 */
export type Report = Line | { kind: 'busy' | 'idle' | 'threw' | 'full' };
