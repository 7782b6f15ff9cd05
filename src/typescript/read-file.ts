import { readFileSync } from 'node:fs';
import { unlessUnreadable } from '../support/errors.js';
import { decode } from '../transform/read/encoding.js';

/** A file's text as TypeScript reads it: UTF-8, or UTF-16 if marked so, and without the mark. */
export function readAsTypeScriptDoes(path: string): string | undefined {
  return unlessUnreadable(() => {
    // This is twice as fast as reading bytes, and neither mark of UTF-16 is valid UTF-8.
    const utf8 = readFileSync(path, 'utf8');
    const text = utf8.startsWith('\uFFFD\uFFFD') ? decode(readFileSync(path)).text : utf8;
    return text.startsWith('\uFEFF') ? text.slice(1) : text;
  });
}
