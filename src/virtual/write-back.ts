// Turns the file that a tool wrote over an expansion back into a file with calls.
import { decode } from '../transform/read/encoding.js';
import { effectiveFilename } from '../transform/read/language.js';
import { applyEdits } from '../transform/write/edit.js';
import { createRunnableFile } from './create.js';
import type { mapChangeToSource } from './edits.js';
import type { VirtualFile } from './virtual-file.js';

export function expandBytes(bytes: Buffer, path: string): VirtualFile | undefined {
  const language = effectiveFilename(path, bytes);
  return language === undefined ? undefined : createRunnableFile(decode(bytes).text, language);
}

/** The source with the tool's edits, if `mapChange` can map them. */
export function writeBack(
  source: Buffer,
  written: Buffer,
  path: string,
  mapChange: typeof mapChangeToSource,
): Buffer | undefined {
  const file = expandBytes(source, path);
  const { text, encode: encodeWritten } = decode(written);
  const { encode, problem } = decode(source);
  // Bytes that are not valid text would not survive.
  if (!file || problem || !encodeWritten(text).equals(written)) return undefined;
  // Nor would a change to the stray last byte of UTF-16, which is no part of the text.
  if (!encode('').equals(encodeWritten(''))) return undefined;
  const edits = mapChange(file, { start: 0, end: file.text.length, text }, createRunnableFile);
  return edits && encode(applyEdits(file.source, edits));
}
