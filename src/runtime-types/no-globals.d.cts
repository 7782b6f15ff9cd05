// Signatures spell out `(...args: any[]) => R`, so that users' declaration files never name this package.

/** Built in only from TypeScript 5.4. */
type NoInfer<T> = [T][T extends any ? 0 : never];

type Comparison = '<' | '<=' | '>' | '>=' | '===' | '!==';

/** Only `any` fits this. */
type Untyped = { readonly 'a placeholder': never };

/** The members of `T` that are not `any`. */
type Known<T extends unknown[]> = { [K in keyof T]: 0 extends 1 & T[K] ? never : T[K] }[number];

/** What `+` gives: a string if any operand is one, and `any` if a placeholder might be one. */
type Sum<T extends unknown[]> = [Extract<Known<T>, string>] extends [never]
  ? 0 extends 1 & T[number]
    ? any
    : [Extract<T[number], bigint>] extends [never]
      ? number
      : bigint
  : string;

type Arithmetic<Operand> =
  | [operator: '*', ...operands: Operand[]]
  | [operator: '-', first: Operand, ...others: Operand[]]
  | [operator: '/' | '%', first: Operand, second: Operand, ...others: Operand[]];

interface Macro {
  // A single form has its own signature, since TypeScript 4.9 gives the next one's result no context.
  /**
   * Makes an arrow function at build time. Its parameters are `$`, or `$1` to `$9`, and `$rest`.
   *
   * @example
   * users.map(fn($.name)); // users.map($ => $.name)
   */
  <R>(form: R): (...args: any[]) => R;
  /**
   * Makes an arrow function at build time. Its parameters are `$`, or `$1` to `$9`, and `$rest`.
   * Several forms run in order, and the last is the result.
   *
   * @example
   * users.map(fn(log($), $.name)); // users.map($ => (log($), $.name))
   */
  <R>(...forms: [...unknown[], R]): (...args: any[]) => R;
  /**
   * Makes a function that does nothing.
   *
   * @example
   * promise.catch(fn()); // promise.catch(() => undefined)
   */
  <R extends void = undefined>(): (...args: any[]) => NoInfer<R>;

  /**
   * Makes an arrow function that calls a placeholder, or a method of one.
   *
   * @example
   * sets.filter(fn.call($.has, 1)); // sets.filter($ => $.has(1))
   */
  call<R = any, H extends Untyped = Untyped>(head: H, ...args: unknown[]): (...args: any[]) => R;
  /**
   * Makes an arrow function that calls `head` with `args`. A method keeps its receiver.
   *
   * @example
   * nums.map(fn.call(Math.max, $, 0)); // nums.map($ => Math.max($, 0))
   */
  call<R, A extends unknown[] = any[]>(head: (...args: A) => R, ...args: A): (...args: any[]) => R;
  /**
   * Makes an arrow function that compares two operands.
   *
   * @example
   * nums.filter(fn.call('>', $, 0)); // nums.filter($ => $ > 0)
   */
  call<R extends boolean = boolean>(
    operator: Comparison,
    left: unknown,
    right: unknown,
  ): (...args: any[]) => NoInfer<R>;
  /**
   * Makes an arrow function that adds its operands, from the left.
   *
   * @example
   * nums.reduce(fn.call('+', $1, $2)); // nums.reduce(($1, $2) => $1 + $2)
   */
  call<R = unknown, T extends unknown[] = any[]>(
    operator: '+',
    ...operands: T
  ): (...args: any[]) => NoInfer<unknown extends R ? Sum<T> : R>;
  /**
   * Makes an arrow function that folds its operands with an operator, from the left.
   *
   * @example
   * nums.map(fn.call('*', $, $)); // nums.map($ => $ * $)
   */
  call<R extends number = number>(...parts: Arithmetic<number>): (...args: any[]) => NoInfer<R>;
  /**
   * Makes an arrow function that folds its operands with an operator, from the left.
   *
   * @example
   * bigs.map(fn.call('*', $, 2n)); // bigs.map($ => $ * 2n)
   */
  call<R extends bigint = bigint>(...parts: Arithmetic<bigint>): (...args: any[]) => NoInfer<R>;

  /**
   * Makes an async arrow function. `await` must be allowed where the call stands.
   *
   * @example
   * ids.map(fn.async((await load($)).name)); // ids.map(async $ => (await load($)).name)
   */
  async<R>(form: R): (...args: any[]) => Promise<Awaited<R>>;
  /**
   * Makes an async arrow function. Several forms run in order, and the last is the result.
   *
   * @example
   * ids.map(fn.async(await save($), $)); // ids.map(async $ => (await save($), $))
   */
  async<R>(...forms: [...unknown[], R]): (...args: any[]) => Promise<Awaited<R>>;
  /**
   * Makes an async function that does nothing.
   *
   * @example
   * const ready = fn.async(); // async () => undefined
   */
  async<R extends void = undefined>(): (...args: any[]) => Promise<NoInfer<R>>;
}

interface Module extends Macro {
  default: Macro;
  fn: Macro;
  /** The sole argument of the enclosing `fn`, as in `fn($ * 2)`. */
  $: any;
  /** The first argument of the enclosing `fn`, as in `fn($1 + 1)`. */
  $1: any;
  /** The second argument of the enclosing `fn`, as in `fn($2 + 1)`. */
  $2: any;
  /** The third argument of the enclosing `fn`, as in `fn($3 + 1)`. */
  $3: any;
  /** The fourth argument of the enclosing `fn`, as in `fn($4 + 1)`. */
  $4: any;
  /** The fifth argument of the enclosing `fn`, as in `fn($5 + 1)`. */
  $5: any;
  /** The sixth argument of the enclosing `fn`, as in `fn($6 + 1)`. */
  $6: any;
  /** The seventh argument of the enclosing `fn`, as in `fn($7 + 1)`. */
  $7: any;
  /** The eighth argument of the enclosing `fn`, as in `fn($8 + 1)`. */
  $8: any;
  /** The ninth argument of the enclosing `fn`, as in `fn($9 + 1)`. */
  $9: any;
  /** An array of the arguments after the highest one used, as in `fn(log($1, ...$rest))`. */
  $rest: any[];
}

declare const fn: Module;
export = fn;
