// The stub for `require`. It shares no code with the other one, since Jest cannot load an ES module
// and a browser cannot load CommonJS.
throw new Error(
  'fn.macro was imported at run time, so the build did not expand this file. Add one of these to your build: ' +
    "the plugin for your bundler ('fn.macro/vite', /rollup, /rolldown, /esbuild, /webpack, /rspack, /bun, or /loader for Next.js), " +
    "the Babel plugin 'fn.macro/babel' or babel-plugin-macros, or `node --import fn.macro/register`. " +
    'For a tool that takes no plugin, put `fn-macro run` before its command. ' +
    'If one is set up, check that it covers this file. See docs/setup.md in the package.',
);
