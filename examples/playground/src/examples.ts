const example = (name: string, about: string, code: string) => ({
  name,
  source: `import fn from 'fn.macro';\n\n// ${about}\n${code}\n`,
});

export const EXAMPLES = [
  example(
    'One argument',
    '$ is the only argument.',
    `const users = [{ name: 'Ada' }, { name: 'Tom' }];
const names = users.map(fn($.name));

console.log(names);`,
  ),
  example(
    'Numbered',
    '$1 to $9 go by position.',
    `const scores = [30, 4, 100];

console.log(scores.toSorted(fn($1 - $2)));
console.log(scores.reduce(fn($1 + $2)));

// Fillers stand in the gaps.
console.log(scores.map(fn($2)));`,
  ),
  example(
    '$rest',
    '$rest holds what follows the highest placeholder.',
    `const join = fn($rest.join($));

console.log(join('-', 'a', 'b', 'c'));`,
  ),
  example(
    'Several forms',
    'Forms run in order, and the last is the result.',
    `const double = fn(console.log('got', $), $ * 2);

console.log([1, 2].map(double));`,
  ),
  example(
    'fn.async',
    'fn.async makes an async arrow.',
    `const price = async (id: number) => id * 10;
const withTip = fn.async((await price($)) + 1);

console.log(await Promise.all([1, 2].map(withTip)));`,
  ),
  example(
    'fn.call',
    'fn.call takes a function, and then its arguments.',
    `const atLeastZero = fn.call(Math.max, $, 0);

console.log([-2, 5, -1].map(atLeastZero));`,
  ),
  example(
    'Operator head',
    'The head of fn.call may be an operator.',
    `const numbers = [1, 2, 3, 4];

console.log(numbers.map(fn.call('*', $ + 1, 2)));
console.log(numbers.filter(fn.call('<', $, 3)));`,
  ),
  example(
    'Result type',
    'The type argument is the result type.',
    `const words: string[] = ['calm', 'clear'];

console.log(words.map(fn<string>($.toUpperCase())));`,
  ),
  example(
    'Nesting',
    'A placeholder belongs to the nearest fn.',
    `const rows = [[1, 2], [3, 4]];

console.log(rows.map(fn($.map(fn($ * 10)))));`,
  ),
  example(
    'JSX',
    'Here an element is printed, and not rendered.',
    `const items = ['tea', 'milk'].map(fn(<li>{$}</li>));

console.log(<ul id="list">{items}</ul>);`,
  ),
  example(
    'A mistake',
    'A mistake stops the build. Write $1 for $ to fix it.',
    `console.log([1, 2, 3].reduce(fn($ + $2)));`,
  ),
];
