import { sep } from 'node:path';

/** A path as TypeScript and git spell it on every system. */
export function withSlashes(path: string): string {
  return path.replaceAll(sep, '/');
}
