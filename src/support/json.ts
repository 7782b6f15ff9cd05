import { readFileSync } from 'node:fs';

const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g;
const STRING_OR_LAST_COMMA = /("(?:[^"\\]|\\.)*")|,(?=\s*[}\]])/g;

/** Reads JSON that may have comments. A missing or broken file is empty: its own tool will say so. */
export function readJson<Shape>(path: string): Partial<Shape> {
  try {
    return parseJson(readFileSync(path, 'utf8'));
  } catch {
    return {};
  }
}

export function parseJson<Shape>(text: string): Partial<Shape> {
  try {
    const plain = text.trim().replace(STRING_OR_COMMENT, '$1').replace(STRING_OR_LAST_COMMA, '$1');
    return Object(JSON.parse(plain)) as Partial<Shape>;
  } catch {
    return {};
  }
}
