import { PACKAGE_NAME } from '../../../core/names.js';
import { onlyCode } from '../../../transform/read/tokens.js';
import { addImport } from '../../../transform/write/add-import.js';
import { applyEdits } from '../../../transform/write/edit.js';
import { countUses } from './read.js';

export function withoutComments(text: string): string {
  return onlyCode(text, ({ type }) => !type.includes('Comment'));
}

/** What the file calls an entry of ours, if it imports it. */
export function nameOf(entry: string, text: string): string | undefined {
  const pattern = `([\\w$]+)\\s*(?:from|=\\s*require\\()\\s*['"]${PACKAGE_NAME}/${entry}['"]`;
  return new RegExp(pattern).exec(withoutComments(text))?.[1];
}

/** An import alone sets nothing up. */
export function usesEntry(entry: string, text: string): boolean {
  const name = nameOf(entry, text);
  if (name === undefined) return withoutComments(text).includes(`${PACKAGE_NAME}/${entry}`);
  return countUses(name, onlyCode(text)) > 1;
}

/** The text with an entry of ours imported, and the name that it has there. */
export function withEntry(
  entry: string,
  text: string,
  filename: string,
): [text: string, name: string] {
  const known = nameOf(entry, text);
  if (known) return [text, known];
  let name = 'fn';
  while (countUses(name, onlyCode(text)) > 0) name += entry[0]!.toUpperCase() + entry.slice(1);

  const edit = addImport(text, filename, { binding: name, from: `${PACKAGE_NAME}/${entry}` });
  return [applyEdits(text, [edit]), name];
}
