// The stub for `require`. It shares no code with the other one, since Jest cannot load an ES module
// and a browser cannot load CommonJS.

/** The user's file, if the host says who required us. A bundle does not. */
function findImporter(): string | undefined {
  let importer = module.parent;
  while (importer?.path && importer.path === module.path) importer = importer.parent;
  return importer?.filename;
}

throw new Error(
  [
    `fn.macro was imported at run time, so ${findImporter() ?? 'a file with calls'} was not expanded. The usual causes:`,
    '- The file is a config, or a config imports it. A tool loads those before any plugin, so write arrows there.',
    "- This command is not set up. `npx fn-macro init` sets up the scripts in package.json, and lists what it cannot. Any other command needs 'fn.macro/vite', 'fn.macro/babel', 'fn.macro/jest' or another plugin, `node --import fn.macro/register`, or `fn-macro run` before it, with `--in-place` if it serves.",
    "- The plugin skips the file: it is in node_modules, or outside the plugin's `include`.",
    'See docs/troubleshooting.md in the package.',
  ].join('\n'),
);
