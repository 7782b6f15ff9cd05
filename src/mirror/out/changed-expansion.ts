import { decode } from '../../transform/read/encoding.js';
import { nameToReadBy } from '../../transform/read/pages.js';
import { applyEdits } from '../../transform/write/edit.js';
import { carryOver } from '../../virtual/carry-over.js';
import { createRunnableFile } from '../../virtual/create.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';

/** Nothing, if the file does not use the macro. */
export function expansionOn(bytes: Buffer, path: string): VirtualFile | undefined {
  const readBy = nameToReadBy(path, bytes);
  return readBy === undefined ? undefined : createRunnableFile(decode(bytes).text, readBy);
}

/** What to write in place of `old`, whose expansion a tool has changed. Nothing, unless that is certain. */
export function withToolsChanges(
  file: VirtualFile,
  old: Buffer,
  written: Buffer,
): Buffer | undefined {
  const { text } = decode(written);
  if (text === file.text) return old;
  const { encode, problem } = decode(old);
  const change = { start: 0, end: file.text.length, text };
  const edits = problem ? undefined : carryOver(file, change, createRunnableFile);
  return edits && encode(applyEdits(file.source, edits));
}
