import { readFileSync } from 'node:fs';

/** A file's text as TypeScript reads it: UTF-8, or UTF-16 if marked so, and without the mark. */
export function readAsTypeScriptDoes(path: string): string | undefined {
  try {
    // This is twice as fast as reading bytes, and neither mark of UTF-16 is valid UTF-8.
    const text = readFileSync(path, 'utf8');
    if (text.startsWith('\uFFFD\uFFFD')) return asUtf16(readFileSync(path)) ?? text;
    return text.startsWith('\uFEFF') ? text.slice(1) : text;
  } catch {
    return undefined;
  }
}

function asUtf16(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  return undefined;
}
