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
  [
    'fn.macro was imported at run time, so a file with calls was not expanded. The usual causes:',
    '- The file is a config, or a config imports it. A tool loads those before any plugin, so write arrows there.',
    "- This command is not set up. `npx fn-macro init` sets up the scripts in package.json, and lists what it cannot. Any other command needs 'fn.macro/vite', 'fn.macro/babel', 'fn.macro/jest' or another plugin, `node --import fn.macro/register`, or `fn-macro run` before it, with `--in-place` if it serves.",
    "- The plugin skips the file: it is in node_modules, or outside the plugin's `include`.",
    'See docs/troubleshooting.md in the package.',
  ].join('\n'),
);
