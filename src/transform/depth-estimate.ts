// Costs are in units of about 330 bytes of the parser's stack, and err on the high side.
const NESTING_COST = 8;
const CHAINING_COST = 1;
const WORD_COST = 2;
/** About 2.6 MB. */
const SAFE_COST = 8000;

const enum Char {
  Operator,
  Word,
  Space,
  Newline,
  Open,
  Close,
  Comma,
  Semicolon,
  Nesting,
  Less,
  Greater,
  Quote,
  Slash,
}

const KINDS = new Uint8Array(128).map((_, code) =>
  /[\w$]/.test(String.fromCharCode(code)) ? Char.Word : Char.Operator,
);
for (const [chars, kind] of [
  [' \t\r', Char.Space],
  ['\n', Char.Newline],
  ['([{', Char.Open],
  [')]}', Char.Close],
  [',', Char.Comma],
  [';', Char.Semicolon],
  ['=?:', Char.Nesting],
  ['<', Char.Less],
  ['>', Char.Greater],
  ['\'"', Char.Quote],
  ['/', Char.Slash],
] as const) {
  for (const char of chars) KINDS[char.charCodeAt(0)] = kind;
}

const STRING = /'(?:[^'\\\n]|\\.){0,9999}'|"(?:[^"\\\n]|\\.){0,9999}"/y;

/**
 * The offset at which `code` may become too deep to parse, if any. It adds up the open brackets and,
 * inside each, the tokens since the last separator. It is no lexer: a false alarm only costs time.
 */
export function estimateDepth(code: string): number | undefined {
  const outerCosts: number[] = [];
  let base = 0;
  let cost = 0;
  let lastStatementCost = 0;
  let openAngles = 0;
  let previous = Char.Semicolon;
  let isOnNewLine = false;

  for (let at = 0; at < code.length; at++) {
    const kind = kindAt(code, at);
    switch (kind) {
      case Char.Newline:
        isOnNewLine = true;
        continue;
      case Char.Space:
        continue;
      case Char.Word: {
        const start = at;
        while (at + 1 < code.length && kindAt(code, at + 1) === Char.Word) at++;
        const endsValue =
          previous === Char.Word || previous === Char.Close || previous === Char.Quote;
        if (at - start === 3 && code.startsWith('else', start)) {
          // An `else` nests in the statement before it.
          cost = (previous === Char.Semicolon ? lastStatementCost : cost) + NESTING_COST;
        } else if (endsValue) {
          // On a new line it starts a statement. Otherwise it follows a keyword, or `if (...)`.
          cost = isOnNewLine ? base : cost + WORD_COST;
        }
        break;
      }
      case Char.Open:
        outerCosts.push(base, cost);
        base = cost += NESTING_COST;
        break;
      case Char.Close:
        cost = (outerCosts.pop() ?? 0) + CHAINING_COST;
        base = outerCosts.pop() ?? 0;
        break;
      case Char.Comma:
        if (openAngles === 0) cost = base;
        break;
      case Char.Semicolon:
        lastStatementCost = cost;
        cost = base;
        openAngles = 0;
        break;
      case Char.Less:
        openAngles++;
        cost += NESTING_COST;
        break;
      case Char.Greater:
        if (openAngles > 0) openAngles--;
        cost += CHAINING_COST;
        break;
      case Char.Nesting:
        cost += NESTING_COST;
        break;
      case Char.Quote:
        STRING.lastIndex = at;
        if (STRING.test(code)) at = STRING.lastIndex - 1;
        break;
      case Char.Slash: {
        const end = endOfComment(code, at);
        if (end > at) {
          at = end - 1;
          continue;
        }
        cost += CHAINING_COST;
        break;
      }
      case Char.Operator:
        cost += CHAINING_COST;
    }
    if (cost > SAFE_COST) return at;
    previous = kind;
    isOnNewLine = false;
  }
  return undefined;
}

function kindAt(code: string, at: number): Char {
  const char = code.charCodeAt(at);
  return char < 128 ? (KINDS[char] as Char) : Char.Word;
}

/** An offset that is not past `at`, if no comment starts there. */
function endOfComment(code: string, at: number): number {
  if (code[at + 1] === '/') return code.indexOf('\n', at);
  return code[at + 1] === '*' ? code.indexOf('*/', at + 2) + 2 : at;
}
