// `«call ¦ arrow»` is a call and its hand-written twin. `errors` counts what tsc says of the twin.
const pair = (errors, text, extension = 'ts') => ({ errors, text, extension });

export const PRELUDE = {
  'data.ts': `export interface User { name: string; age: number; tags: string[]; boss?: User }
    export declare const users: User[];
    export declare const nums: number[];
    export declare const maybe: (string | null)[];
    export declare function pipe<A, B, C>(a: A, f: (a: A) => B, g: (b: B) => C): C;`,
};

// prettier-ignore
export const PAIRS = {
  names: pair(0, 'export const a = users.map(«fn($.name) ¦ $ => $.name»);'),
  typo: pair(1, "export const a = ['é😀', users.map(«fn($.nmae) ¦ $ => $.nmae»)];"),
  generics: pair(0, 'export const a = pipe(users, «fn($.length) ¦ $ => $.length», «fn([$.toFixed()]) ¦ $ => [$.toFixed()]»);'),
  predicate: pair(0, 'export const a = maybe.filter(«fn($ !== null) ¦ $ => $ !== null»);'),
  nullable: pair(2, 'maybe.map(«fn($.length) ¦ $ => $.length»);\nusers.map(«fn($.boss.name) ¦ $ => $.boss.name»);'),
  reduce: pair(0, 'export const a = users.reduce(«fn($1 + $2.age) ¦ ($1, $2) => $1 + $2.age», 0);'),
  nested: pair(0, 'export const a = users.map(«fn($.tags.map(fn($.length))) ¦ $ => $.tags.map($ => $.length)»);'),
  innerArrow: pair(0, 'export const a = users.map(«fn($.tags.map(t => t.length)) ¦ $ => $.tags.map(t => t.length)»);'),
  filler: pair(0, 'export const a = users.map(«fn($2) ¦ (_1, $2) => $2»);'),
  rest: pair(0, 'export const a = nums.map(«fn($1, $rest) ¦ ($1, ...$rest) => (void $1, $rest)»);'),
  object: pair(1, 'export const a: { n: string }[] = nums.map(«fn({ n: $ }) ¦ $ => ({ n: $ })»);'),
  noContext: pair(2, 'export const a = «fn($ * 2) ¦ $ => $ * 2»;\nexport const b = «fn($rest) ¦ (...$rest) => $rest»;'),
  annotated: pair(0, 'export const a: (n: number) => number = «fn($ * 2) ¦ $ => $ * 2»;\nexport const b = «fn() ¦ () => undefined»;'),
  wrongResult: pair(1, 'export const a: (n: number) => string =\n«fn(\n$ * 2,\n) ¦ $ =>\n$ * 2\n»;'),
  notAFunction: pair(1, 'nums.at(«fn(1) ¦ () => 1»);'),
  userComma: pair(1, 'nums.map(«fn(($, 1)) ¦ $ => ($, 1)»);'),
  call: pair(1, 'export const a = nums.map(«fn.call(Math.max, $, 0) ¦ $ => Math.max($, 0)»);\nusers.map(«fn.call(Math.abs, $) ¦ $ => Math.abs($)»);'),
  overloadedHead: pair(0, "export const a = users.map(«fn.call($.name.split, ' ') ¦ $ => $.name.split(' ')»);"),
  operators: pair(2, "export const a = users.map(«fn.call('+', $.name, 1) ¦ $ => $.name + 1»);\nusers.map(«fn.call('*', $.name, 2) ¦ $ => $.name * 2»);\nusers.map(«fn.call('<', $, 2) ¦ $ => $ < 2»);"),
  async: pair(0, 'export const a = nums.map(«fn.async(await Promise.resolve([$])) ¦ async $ => await Promise.resolve([$])»);'),
  resultType: pair(2, 'export const a = users.map(«fn<unknown>($.age) ¦ ($): unknown => $.age»);\nusers.map(«fn<string>($.age) ¦ ($): string => $.age»);\nusers.map(«fn.async<Nope>($) ¦ async ($): Promise<Nope> => $»);'),
  expected: pair(1, '// @ts-expect-error\nusers.map(«fn($.nope) ¦ $ => $.nope»);\n// @ts-expect-error\nusers.map(«fn($.age) ¦ $ => $.age»);'),
  renamed: pair(0, "«import { $ as it } from 'fn.macro'; ¦ »\nexport const a = nums.map(«fn({ it }) ¦ it => ({ it })»);"),
  unused: pair(1, 'const unused = nums.map(«fn($) ¦ $ => $»);'),
  afterThrow: pair(0, 'throw nums.map(«fn($) ¦ $ => $»);'),
  crlf: pair(1, "nums.map(«fn(\r\n$) ¦ $ =>\r\n$»)\r\n«fn(nums.nope)() ¦ ;(() => nums.nope)()»"),
  jsx: pair(1, 'export const a = <input onChange={«fn($.target.value.trim()) ¦ $ => $.target.value.trim()»} onClick={«fn($.nope) ¦ $ => $.nope»} />;', 'tsx'),
  javascript: pair(1, '/** @type {(n: number) => string} */\nexport const a = «fn($.toFixed()) ¦ $ => $.toFixed()»;\nexport const b = users.map(«fn($.nope) ¦ $ => $.nope»);', 'js'),
};

export function filesOf(side, pairs = PAIRS) {
  const files = Object.entries(pairs).map(([name, { text, extension }]) => {
    const used = ['users', 'nums', 'maybe', 'pipe'].filter(each => text.includes(each));
    const macro = side === 'macro' ? "import fn from 'fn.macro';" : '';
    const body = text.replace(/«([^]*?) ¦ ([^]*?)»/g, (_, call, arrow) =>
      side === 'macro' ? call : arrow,
    );
    return [`${name}.${extension}`, `${macro}\nimport { ${used} } from './data.js';\n${body}\n`];
  });
  return { ...PRELUDE, ...Object.fromEntries(files) };
}
