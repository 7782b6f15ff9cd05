import { cpSync, type CopySyncOptions } from 'node:fs';

/**
 * Copies a file or a folder. The filter keeps `cpSync` out of its native code, which on Windows
 * crashes or copies nothing if a path is not ASCII, in Node 22 and early 24.
 */
export function copyTree(from: string, to: string, options: CopySyncOptions): void {
  cpSync(from, to, { ...options, recursive: true, filter: () => true });
}
