// What an unexpanded import reaches. It must throw on import: in `fn($ + 1)`, `$` would throw
// before `fn` is called. The exports let the importer link first.
const absent = undefined;
export {
  absent as default,
  absent as fn,
  absent as $,
  absent as $1,
  absent as $2,
  absent as $3,
  absent as $4,
  absent as $5,
  absent as $6,
  absent as $7,
  absent as $8,
  absent as $9,
  absent as $rest,
};

throw new Error(
  'fn.macro was imported at run time, so the build did not expand this file. Run `npx fn-macro init` to set up your build. ' +
    "It adds 'fn.macro/vite', 'fn.macro/babel', 'fn.macro/jest' or the plugin for your other tools. " +
    'For Node, use `node --import fn.macro/register`. For a tool that takes no plugin, put `fn-macro run` before its command, with `--in-place` if it serves. ' +
    'See docs/setup.md in the package.',
);
