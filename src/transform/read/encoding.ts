// Decodes a file's bytes so that they can be written back in the same encoding.
import { isUtf8 } from 'node:buffer';
import { MENTIONS_PACKAGE } from './language.js';
import type { TextProblem } from '../../core/problems.js';

interface Decoded {
  /** Includes the byte-order mark, if there is one. */
  text: string;
  encode(text: string): Buffer;
  /** Set if the file uses the macro, and could not be written back without loss. */
  problem?: TextProblem;
}

export function decode(bytes: Buffer): Decoded {
  const bom = bytes.toString('hex', 0, 4);
  if (bom.startsWith('fffe') && bom !== 'fffe0000') return decodeUtf16(bytes, units => units);
  if (bom.startsWith('feff')) return decodeUtf16(bytes, units => Buffer.from(units).swap16());

  const text = bytes.toString();
  const decoded: Decoded = { text, encode: changed => Buffer.from(changed) };
  const withProblem = (start: number, cause: string): Decoded => ({
    ...decoded,
    problem: {
      code: 'unknown-encoding',
      message: `${cause} Save it as UTF-8, and try again.`,
      start,
      end: start,
    },
  });
  if (MENTIONS_PACKAGE.test(text)) {
    return isUtf8(bytes)
      ? decoded
      : withProblem(
          text.indexOf('\uFFFD'),
          'This file is not valid UTF-8. It may be in a legacy code page, such as Windows-1252.',
        );
  }
  const isWide = MENTIONS_PACKAGE.test(text.replaceAll('\0', ''));
  return isWide
    ? withProblem(0, 'This file seems to be UTF-32, or UTF-16 with no byte-order mark.')
    : decoded;
}

/** `reorder` converts between the file's byte order and little-endian. */
function decodeUtf16(bytes: Buffer, reorder: (units: Buffer) => Buffer): Decoded {
  // `echo >> file` leaves a stray last byte. TypeScript ignores it, and we keep it.
  const end = bytes.length - (bytes.length % 2);
  return {
    text: reorder(bytes.subarray(0, end)).toString('utf16le'),
    encode: text => Buffer.concat([reorder(Buffer.from(text, 'utf16le')), bytes.subarray(end)]),
  };
}

/** A larger file is data, unless its name says that it is code. */
export const LARGEST_TEXT = 2 ** 27;
