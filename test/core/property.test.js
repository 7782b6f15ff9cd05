import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calls } from '../support/generate.js';
import { HOSTS } from '../support/hosts.js';
import { sampleSize } from '../support/sample.js';

/** What a function gives, what it logs on the way, and its arity. */
function observe(statements, args) {
  const logged = [];
  const log = (...values) => (logged.push(values), values[0]);
  const f = new Function('log', '_1', '_2', `${statements}\nreturn f`)(log, 100, 200);
  return { loggedEarly: logged.length, result: f(...args), logged, length: f.length, name: f.name };
}

test.for(Object.keys(HOSTS))('%s: a generated call behaves as its hand-written arrow', host => {
  const args = fc.array(fc.integer({ min: -5, max: 5 }), { maxLength: 6 });
  fc.assert(
    fc.property(calls(2), args, ({ macro, twin }, values) => {
      const code = HOSTS[host](`const fn = require('fn.macro')\nconst f = ${macro}`, 'case.cjs');
      expect(observe(code, values)).toEqual(observe(`const f = ${twin}`, values));
    }),
    { seed: 20_261_220, numRuns: sampleSize(400) },
  );
});
