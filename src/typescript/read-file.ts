import { readFileSync } from 'node:fs';
import { decode } from '../transform/read/encoding.js';

/** A file's text as TypeScript reads it: UTF-8, or UTF-16 if marked so, and without the mark. */
export function readAsTypeScriptDoes(path: string): string | undefined {
  try {
    // This is twice as fast as reading bytes, and neither mark of UTF-16 is valid UTF-8.
    let text = readFileSync(path, 'utf8');
    if (text.startsWith('\uFFFD\uFFFD')) {
      const bytes = readFileSync(path);
      // TypeScript ignores a stray last byte, which `decode` would take to mean "not UTF-16".
      const utf16 = decode(bytes.subarray(0, bytes.length - (bytes.length % 2))).text;
      if (utf16.startsWith('\uFEFF')) text = utf16;
    }
    return text.startsWith('\uFEFF') ? text.slice(1) : text;
  } catch {
    return undefined;
  }
}
