import { extname } from 'node:path';
import { IMPORTS_PACKAGE } from '../../transform/read/tokens.js';
import { decode } from './encoding.js';
import { remark } from './expand-file.js';

/** Names each import of the package in a file that cannot be expanded. */
export function importsLeftIn(path: string, bytes: Buffer): string[] {
  const text = decode(bytes).text.replaceAll('\0', '');
  const kind = extname(path) ? `${extname(path)} files` : 'a file with no extension or hashbang';
  const message = `This imports fn.macro, and expand cannot read ${kind}. If it is code, write its calls as arrows by hand.`;
  return Array.from(text.matchAll(new RegExp(IMPORTS_PACKAGE, 'g')), ({ index }) =>
    remark(path, text, index, message),
  );
}
