import { splitLines, locate, type Location } from './syntax/lines.js';

const FRAME_LINES = 2;
const FRAME_WIDTH = 120;

/** The one error that every host throws. */
export class MacroError extends Error {
  // babel-plugin-macros rewrites the message of an error with any other name.
  override name = 'MacroError';
  code: string;
  loc: Location;
  /** The message without its location and code frame, for hosts that show those themselves. */
  reason: string;

  constructor(
    { code, message }: { code: string; message: string },
    filename: string,
    source: string,
    loc: Location,
  ) {
    super(`${formatLocation(filename, loc)}: ${message}\n\n${codeFrame(source, loc)}`);
    this.code = code;
    this.loc = loc;
    this.reason = message;
  }
}

/** Removes the stack trace of a `MacroError`, since it shows our code and not the user's. */
export function withoutStack<Thrown>(error: Thrown): Thrown {
  if (!(error instanceof MacroError)) return error;
  return Object.assign(error, { hideStack: true, stack: `${error.name}: ${error.message}` });
}

export function codeFrame(source: string, { line, column }: Location): string {
  const first = Math.max(1, line - FRAME_LINES);
  const lines = splitLines(source).slice(first - 1, line + FRAME_LINES);
  const digits = String(first + lines.length - 1).length;
  // Generated code can have megabytes on a line.
  const left = column < FRAME_WIDTH ? 0 : column - FRAME_WIDTH / 2;

  return lines
    .map((text, index) => {
      const shown = text.slice(left, left + FRAME_WIDTH);
      const row = `${String(first + index).padStart(digits)} | ${shown}`.trimEnd();
      if (first + index !== line) return `  ${row}`;
      const indent = shown.slice(0, column - left).replace(/[^\t]/g, ' ');
      return `> ${row}\n  ${' '.repeat(digits)} | ${indent}^`;
    })
    .join('\n');
}

/** Formats a message as `name:line:column: message`. */
export function formatMessageAt(
  name: string,
  text: string,
  offset: number,
  message: string,
): string {
  return `${formatLocation(name, locate(text, offset))}: ${message}`;
}

function formatLocation(filename: string, { line, column }: Location): string {
  return `${filename}:${line}:${column + 1}`;
}
