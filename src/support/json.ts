// Reads configuration files, which may have comments and trailing commas.
import { existsSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { parse, type ParseError } from 'jsonc-parser';
import { unlessUnreadable } from './errors.js';
import { withSlashes } from './paths.js';
import { UsageError } from './usage-error.js';

/** A missing file has no settings. One that is unreadable or invalid is an error. */
export function readJson<Shape>(path: string): Partial<Shape> {
  if (!existsSync(path)) return {};
  const value = tryParseJson<Shape>(readFileSync(path, 'utf8'));
  if (value) return value;
  const name = withSlashes(relative('.', path));
  throw new UsageError(`${name} is not valid JSON. Fix it, and try again.`);
}

/** Gives `undefined` if the file is missing, unreadable or invalid. */
export function tryReadJson<Shape>(path: string): Partial<Shape> | undefined {
  const text = unlessUnreadable(() => readFileSync(path, 'utf8'));
  return text === undefined ? undefined : tryParseJson(text);
}

/** For looking up a setting. A text that is not JSON has none, and its own tool reports that. */
export function parseJson<Shape>(text: string): Partial<Shape> {
  return tryParseJson(text) ?? {};
}

function tryParseJson<Shape>(text: string): Partial<Shape> | undefined {
  const value = parseValue(text);
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : undefined;
}

function parseValue(text: string): unknown {
  try {
    // Most files are plain JSON, which the native parser reads several times faster.
    return JSON.parse(text);
  } catch {
    // It may have comments. `trim` also removes a byte-order mark.
    const errors: ParseError[] = [];
    const value: unknown = parse(text.trim(), errors, { allowTrailingComma: true });
    return errors.length > 0 ? undefined : value;
  }
}
