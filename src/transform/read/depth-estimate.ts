// Estimates how much stack the parser will need, without parsing. See parser-limits.ts.
//
// Costs are in units of about 330 bytes of stack, and are overestimates.
const NESTING_COST = 8;
const CHAINING_COST = 1;
const WORD_COST = 2;
/** About 2.6 MB of stack. */
const SAFE_COST = 8000;
/** Code this short cannot overflow the main thread's stack or, if it is valid, a worker's 4 MB. */
const SAFE_LENGTH = 3500;

/** A sign that nesting is shallow again: an `export`, or a blank line after the end of a block. */
const SHALLOW_POINT = /\nexport |\}\)?;?\r?\n\r?\n(?![ \t]*(?:else|[.?:+]))/g;

// Character classes. Plain constants let the engine compile the `switch` to a jump table.
const OPERATOR = 0;
const WORD = 1;
const SPACE = 2;
const NEWLINE = 3;
const OPEN = 4;
const CLOSE = 5;
const COMMA = 6;
const SEMICOLON = 7;
const NESTING = 8;
const LESS = 9;
const GREATER = 10;
const QUOTE = 11;
const SLASH = 12;

const KINDS = new Uint8Array(128).map((_, code) =>
  /[\w$]/.test(String.fromCharCode(code)) ? WORD : OPERATOR,
);
for (const [chars, kind] of [
  [' \t\r', SPACE],
  ['\n', NEWLINE],
  ['([{', OPEN],
  [')]}', CLOSE],
  [',', COMMA],
  [';', SEMICOLON],
  ['=?:', NESTING],
  ['<', LESS],
  ['>', GREATER],
  ['\'"`', QUOTE],
  ['/', SLASH],
] as const) {
  for (const char of chars) KINDS[char.charCodeAt(0)] = kind;
}

const STRING = /'(?:[^'\\\n]|\\.){0,9999}'|"(?:[^"\\\n]|\\.){0,9999}"|`[^`\n${]{0,9999}`/y;

/** The offset at which `code` may become too deep to parse, if any. A false alarm only costs time. */
export function estimateDepth(code: string): number | undefined {
  // Skip short runs between shallow points. Most code consists of nothing else.
  for (let start = 0, end = 0; code.length - start > SAFE_LENGTH; start = end) {
    SHALLOW_POINT.lastIndex = start + SAFE_LENGTH / 2;
    end = SHALLOW_POINT.test(code) ? SHALLOW_POINT.lastIndex : code.length;
    const suspect = end - start > SAFE_LENGTH ? scan(code, start, end) : undefined;
    if (suspect !== undefined) return suspect;
  }
  return undefined;
}

/** Sums the cost of the open brackets and, within each, of the tokens since the last separator. */
function scan(code: string, from: number, to: number): number | undefined {
  const outerCosts: number[] = [];
  let base = 0;
  let cost = 0;
  let lastStatementCost = 0;
  let openAngles = 0;
  let previous: number = SEMICOLON;
  let isOnNewLine = false;

  for (let at = from; at < to; at++) {
    const kind = kindAt(code, at);
    if (kind === SPACE) continue;
    switch (kind) {
      case NEWLINE:
        isOnNewLine = true;
        continue;
      case WORD: {
        const start = at;
        while (at + 1 < to && kindAt(code, at + 1) === WORD) at++;
        const endsValue = previous === WORD || previous === CLOSE || previous === QUOTE;
        if (at - start === 3 && code.startsWith('else', start)) {
          // An `else` nests in the statement before it.
          cost = Math.max(lastStatementCost, cost) + NESTING_COST;
        } else if (endsValue) {
          // On a new line it starts a statement. Otherwise it follows a keyword, or `if (...)`.
          if (isOnNewLine) lastStatementCost = cost;
          cost = isOnNewLine ? base : cost + WORD_COST;
        }
        break;
      }
      case OPEN:
        outerCosts.push(base, cost);
        base = cost += NESTING_COST;
        break;
      case CLOSE:
        cost = (outerCosts.pop() ?? 0) + CHAINING_COST;
        base = outerCosts.pop() ?? 0;
        break;
      case COMMA:
        if (openAngles === 0) cost = base;
        break;
      case SEMICOLON:
        lastStatementCost = cost;
        cost = base;
        openAngles = 0;
        break;
      case LESS:
        openAngles++;
        cost += NESTING_COST;
        break;
      case GREATER:
        if (openAngles > 0) openAngles--;
        cost += CHAINING_COST;
        break;
      case NESTING:
        cost += NESTING_COST;
        break;
      case QUOTE:
        STRING.lastIndex = at;
        if (STRING.test(code)) at = STRING.lastIndex - 1;
        break;
      case SLASH: {
        const end = findCommentEnd(code, at);
        if (end > at) {
          at = end - 1;
          continue;
        }
        cost += CHAINING_COST;
        break;
      }
      case OPERATOR:
        cost += CHAINING_COST;
    }
    if (cost > SAFE_COST) return at;
    previous = kind;
    isOnNewLine = false;
  }
  return undefined;
}

function kindAt(code: string, at: number): number {
  const char = code.charCodeAt(at);
  return char < 128 ? KINDS[char]! : WORD;
}

/** The end of the comment that starts at `at`. If there is none, the result is at most `at`. */
function findCommentEnd(code: string, at: number): number {
  // A slash directly after other text is more likely part of a path, a glob or a regular expression.
  if (/[^\s({[,;]/.test(code[at - 1] ?? '')) return at;
  if (code[at + 1] === '/') return code.indexOf('\n', at);
  return code[at + 1] === '*' ? code.indexOf('*/', at + 2) + 2 : at;
}
