import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { expect, test } from 'vitest';
import { createConsole } from '../src/sandbox/console.ts';

function printedHere(program) {
  const lines = [];
  program(createConsole((_, text) => lines.push(text)));
  return lines;
}

function printedByNode(program) {
  const lines = [];
  const write = (chunk, _, done) => {
    lines.push(String(chunk).slice(0, -1));
    done();
  };
  program(new Console(new Writable({ write })));
  return lines;
}

test.each(
  Object.entries({
    specifiers(console) {
      console.log('%s is %d, %i or %f', 'it', 1, 2.9, '3.5', 'and more');
      console.log('%c%O %d %d 100%% %x %s', 'color: red', { a: 1 }, 'a', 2n);
      console.log('%s', '%s', '$&');
      console.log('100%% %s');
      console.log(1, '%s', 2);
      console.log();
    },
    assertions(console) {
      console.assert(true, 'unseen');
      console.assert(false);
      console.assert(0, '%s failed', 'this');
    },
    counts(console) {
      for (const label of [undefined, '%s', undefined]) console.count(label);
      console.countReset();
      console.count();
    },
    groups(console) {
      console.group('a');
      console.groupCollapsed();
      console.warn('b\nc');
      for (let count = 0; count < 3; count++) console.groupEnd();
      console.log('d');
    },
  }),
)('prints %s as Node does', (_, program) => {
  expect(printedHere(program)).toEqual(printedByNode(program));
});

test('prints timers and traces', () => {
  const lines = printedHere(console => {
    console.time('a');
    console.timeLog('a', 'so far');
    console.timeEnd('a');
    console.timeEnd('a');
    console.trace('here');
  });
  expect(lines.map(line => line.replace(/[\d.]+/, 'N'))).toEqual([
    'a: N ms so far',
    'a: N ms',
    'Timer "a" does not exist',
    'Trace: here',
  ]);
});
