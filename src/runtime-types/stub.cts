// The stub for `require`. It shares no code with the other one, since Jest cannot load an ES module
// and a browser cannot load CommonJS.
throw new Error(
  'npx fn-macro init sets up your build. fn.macro was imported at run time, so the build did not expand this file. ' +
    "The command adds 'fn.macro/vite', 'fn.macro/babel', 'fn.macro/jest' or the plugin for your other tools, or says what is set up. " +
    'For Node, use `node --import fn.macro/register`. For a tool that takes no plugin, put `fn-macro run` before its command. ' +
    'See docs/setup.md in the package.',
);
