// The stub for `require`. It shares no code with the other one, since Jest cannot load an ES module
// and a browser cannot load CommonJS.
throw new Error(
  'fn.macro was imported at run time, so the build did not expand this file. Run `npx fn-macro init` to set up your build. ' +
    "It adds 'fn.macro/vite', 'fn.macro/babel', 'fn.macro/jest' or the plugin for your other tools. " +
    'For Node, use `node --import fn.macro/register`. For a tool that takes no plugin, put `fn-macro run` before its command, with `--in-place` if it serves. ' +
    'See docs/setup.md in the package.',
);
