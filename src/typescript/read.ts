import { readFileSync } from 'node:fs';

export const SCRIPT = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx)$/;

/** A file's text as TypeScript reads it: UTF-8, or UTF-16 if marked so, and without the mark. */
export function readAsTypeScriptDoes(path: string): string | undefined {
  let bytes;
  try {
    bytes = readFileSync(path);
  } catch {
    return undefined;
  }
  const mark = bytes.toString('hex', 0, 2);
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}
