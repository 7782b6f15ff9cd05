import { realPathOf } from '../support/paths.js';
import { readAsTypeScriptDoes } from '../typescript/read-file.js';
import type { VirtualFile } from '../virtual/virtual-file.js';
import { mappedExpansion } from './expansion.js';
import type { State } from './state.js';

/** Finds how a file maps to its copy. That is worked out only for the few files that a tool names. */
export function mappedFiles({
  manifest,
  purpose,
}: State): (path: string) => VirtualFile | undefined {
  const known = new Map<string, { stamp: string | undefined; file: VirtualFile | undefined }>();
  return path => {
    const real = manifest.get(path)?.kind === 'file' ? path : realPathOf(path);
    const entry = manifest.get(real);
    if (entry?.kind !== 'file') return undefined;
    if (!known.has(real) || known.get(real)!.stamp !== entry.source) {
      const file = mappedExpansion(readAsTypeScriptDoes(real) ?? '', real, purpose);
      known.set(real, { stamp: entry.source, file });
    }
    return known.get(real)!.file;
  };
}
