// Compiled as an ES module and as CommonJS. Each `@ts-expect-error` is a negative test.
import fn from 'fn.macro';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): { is<Wanted>(same: Same<Actual, Wanted>): void };
declare const nums: number[];
declare const users: { name: string }[];

typeOf(nums.map(fn($ * 2))).is<number[]>(true);
typeOf(nums.map(fn(console.log($), `${$}`))).is<string[]>(true);
typeOf(nums.filter(fn($ > 1))).is<number[]>(true);
typeOf(nums.reduce(fn($1 * $2), 1)).is<number>(true);
typeOf(users.map(fn<string>($.name))).is<string[]>(true);
typeOf(fn($rest.length)(1, 2)).is<number>(true);
export const byName = new Map(users.map(fn([`${$.name}`, 1])));
export const tagged: () => Promise<{ tag: 'a' | 'b' }> = fn.async({ tag: 'a' });
typeOf(fn()()).is<undefined>(true);
typeOf(fn([$3, $4, $5, $6, $7, $8, $9].length + $++)()).is<number>(true);
typeOf(nums.map(fn.async((await Promise.resolve(1)) * $))).is<Promise<number>[]>(true);
typeOf(fn.async<string>($.name)()).is<Promise<string>>(true);

typeOf(nums.map(fn.call(Math.max, $, 0))).is<number[]>(true);
typeOf(fn.call(Math.max, ...$rest)()).is<number>(true);
typeOf(fn.call($.method, 1, 2)()).is<any>(true);
typeOf(fn.call<string>($.method)()).is<string>(true);
typeOf(fn.call<string>(String, $)()).is<string>(true);
typeOf(nums.map(fn.call('>', $, 0))).is<boolean[]>(true);
typeOf(nums.map(fn.call('*', $, $))).is<number[]>(true);
typeOf(fn.call('*', $, 2n)()).is<bigint>(true);
typeOf(fn.call('+', $, '!')()).is<string>(true);
typeOf(fn.call('+', $ * 2, 1)()).is<number>(true);
typeOf(fn.call('+')()).is<number>(true);
typeOf(fn.call('+', $1, $2)()).is<any>(true);
typeOf(fn.call<number>('+', $1, $2)()).is<number>(true);

// @ts-expect-error: the result is kept
export const wrongResult: string[] = nums.map(fn($ * 2));
// @ts-expect-error: an operator's result does not bend to its context
export const wrongProduct: string[] = nums.map(fn.call('*', $, 2));
// @ts-expect-error: the body must fit the type argument
fn<string>($ * 2);
// @ts-expect-error: wrong argument
fn.call(Math.max, $, 'zero');
// @ts-expect-error: missing argument
fn.call(Math.pow, $);
// @ts-expect-error: a comparison takes two
fn.call('<', 1, $, 3);
// @ts-expect-error: division takes two or more
fn.call('/', $);
// @ts-expect-error: not a number
fn.call('*', $, 'two');
// @ts-expect-error: unknown operator
fn.call('==', $, 1);
// @ts-expect-error: out of range
fn($10);
// @ts-expect-error: `$rest` is an array
fn($rest.toFixed());
