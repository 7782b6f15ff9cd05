// Reads configuration files, which may have comments and trailing commas. A missing or invalid file
// reads as empty, because the tool that owns it will report that.
import { readFileSync } from 'node:fs';
import { parse, type ParseError } from 'jsonc-parser';

export function readJson<Shape>(path: string): Partial<Shape> {
  try {
    return parseJson(readFileSync(path, 'utf8'));
  } catch {
    return {};
  }
}

export function parseJson<Shape>(text: string): Partial<Shape> {
  try {
    // Most files are plain JSON, which the native parser reads several times faster.
    return Object(JSON.parse(text));
  } catch {
    const errors: ParseError[] = [];
    // `trim` also removes a byte-order mark.
    const value: unknown = parse(text.trim(), errors, { allowTrailingComma: true });
    return errors.length > 0 ? {} : Object(value);
  }
}
