import { transformSync } from '@babel/core';
import { describe, expect, test } from 'vitest';
import { babelOptions } from '../support/babel.js';
import { PROGRAMS } from '../support/corpus.js';

describe.for(['macros', 'fn.macro/babel'])('%s leaves later plugins the right bindings', ours => {
  /** What the next plugin sees of each binding, before it has traversed anything. */
  function bindingsSeen(source, file, plugins) {
    let seen;
    const place = path => `${path.key} of ${path.parent.type} in ${path.scope.block.type}`;
    const Program = ({ scope }) => {
      // Babel keeps the binding of a removed `var` that was the whole body of an `if`.
      seen = Object.entries(scope.bindings)
        .filter(([, binding]) => binding.references > 0)
        .map(([name, binding]) => ({
          name,
          count: binding.references,
          references: binding.referencePaths.map(place).sort(),
          violations: binding.constantViolations.map(place).sort(),
        }));
    };
    const probe = () => ({ visitor: { Program } });
    const { code } = transformSync(source, babelOptions(file, { plugins: [...plugins, probe] }));
    return { code, seen };
  }

  const direct = {
    name: 'variables as direct arguments',
    file: 'case.js',
    source: "import fn from 'fn.macro'; let a, b; f(fn(a), fn(a, b++), fn.call(a, fn(0, b = a)));",
  };

  test.for([direct, ...PROGRAMS.filter(each => !each.notThroughMacros)])(
    '$name',
    ({ source, file }) => {
      const { code, seen } = bindingsSeen(source, file, [ours]);
      expect(seen).toEqual(bindingsSeen(code, file, []).seen);
    },
  );
});
