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

/** The cost of the open brackets and, within each, of the tokens since the last separator. */
interface Tally {
  cost: number;
  /** The cost just inside the innermost open bracket, to which a separator goes back. */
  base: number;
  /** The `base` and `cost` outside each open bracket. */
  outerCosts: number[];
  lastStatementCost: number;
  openAngles: number;
  /** The kind of the last token, and whether a line has ended since. */
  previous: number;
  isOnNewLine: boolean;
}

/** The offset at which the cost first exceeds what is safe, if it does. */
function scan(code: string, from: number, to: number): number | undefined {
  const tally: Tally = {
    cost: 0,
    base: 0,
    outerCosts: [],
    lastStatementCost: 0,
    openAngles: 0,
    previous: SEMICOLON,
    isOnNewLine: false,
  };
  for (let at = from; at < to; at++) {
    const kind = kindAt(code, at);
    if (kind === NEWLINE) tally.isOnNewLine = true;
    if (kind === SPACE || kind === NEWLINE) continue;
    const commentEnd = kind === SLASH ? findCommentEnd(code, at) : at;
    if (commentEnd > at) {
      at = commentEnd - 1;
      continue;
    }

    if (kind === WORD) {
      const end = findWordEnd(code, at, to);
      addWord(tally, end - at === 4 && code.startsWith('else', at));
      at = end - 1;
    } else if (kind === QUOTE) at = findStringEnd(code, at) - 1;
    else addPunctuation(tally, kind);

    if (tally.cost > SAFE_COST) return at;
    tally.previous = kind;
    tally.isOnNewLine = false;
  }
  return undefined;
}

function addWord(tally: Tally, isElse: boolean): void {
  const { previous } = tally;
  const followsValue = previous === WORD || previous === CLOSE || previous === QUOTE;
  if (isElse) {
    // An `else` nests in the statement before it.
    tally.cost = Math.max(tally.lastStatementCost, tally.cost) + NESTING_COST;
  } else if (followsValue && tally.isOnNewLine) {
    endStatement(tally);
  } else if (followsValue) {
    // It follows a keyword, or `if (...)`.
    tally.cost += WORD_COST;
  }
}

function addPunctuation(tally: Tally, kind: number): void {
  switch (kind) {
    case OPEN:
      tally.outerCosts.push(tally.base, tally.cost);
      tally.cost += NESTING_COST;
      tally.base = tally.cost;
      break;
    case CLOSE:
      tally.cost = (tally.outerCosts.pop() ?? 0) + CHAINING_COST;
      tally.base = tally.outerCosts.pop() ?? 0;
      break;
    case COMMA:
      if (tally.openAngles === 0) tally.cost = tally.base;
      break;
    case SEMICOLON:
      endStatement(tally);
      tally.openAngles = 0;
      break;
    case LESS:
      tally.openAngles++;
      tally.cost += NESTING_COST;
      break;
    case GREATER:
      if (tally.openAngles > 0) tally.openAngles--;
      tally.cost += CHAINING_COST;
      break;
    case NESTING:
      tally.cost += NESTING_COST;
      break;
    default:
      tally.cost += CHAINING_COST;
  }
}

function endStatement(tally: Tally): void {
  tally.lastStatementCost = tally.cost;
  tally.cost = tally.base;
}

function findWordEnd(code: string, at: number, limit: number): number {
  let end = at + 1;
  while (end < limit && kindAt(code, end) === WORD) end++;
  return end;
}

/** A quote that starts no simple string is a token by itself. */
function findStringEnd(code: string, at: number): number {
  STRING.lastIndex = at;
  return STRING.test(code) ? STRING.lastIndex : at + 1;
}

function kindAt(code: string, at: number): number {
  const char = code.charCodeAt(at);
  return char < 128 ? (KINDS[char] ?? OPERATOR) : WORD;
}

/** The end of the comment that starts at `at`. If there is none, the result is at most `at`. */
function findCommentEnd(code: string, at: number): number {
  // A slash directly after other text is more likely part of a path, a glob or a regular expression.
  if (/[^\s({[,;]/.test(code[at - 1] ?? '')) return at;
  if (code[at + 1] === '/') return code.indexOf('\n', at);
  return code[at + 1] === '*' ? code.indexOf('*/', at + 2) + 2 : at;
}
