import { readFileSync } from 'node:fs';

const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g;
const STRING_OR_LAST_COMMA = /("(?:[^"\\]|\\.)*")|,(?=\s*[}\]])/g;

/** Reads JSON that may have comments. A missing or broken file is empty: its own tool will say so. */
export function readJson<Shape>(path: string): Partial<Shape> {
  try {
    const text = readFileSync(path, 'utf8').trim();
    const plain = text.replace(STRING_OR_COMMENT, '$1').replace(STRING_OR_LAST_COMMA, '$1');
    return Object(JSON.parse(plain)) as Partial<Shape>;
  } catch {
    return {};
  }
}
