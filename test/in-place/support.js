import { CLI } from '../support/pack.js';
import { createProject } from '../support/project.js';

export const SOURCE = "import fn from 'fn.macro';\nexport const a = [1].map(fn($ + 1)); // first\n";
export const EXPANSION = '\nexport const a = [1].map($ => $ + 1); // first\n';

export function create(files) {
  const project = createProject({ 'a.js': SOURCE, ...files });
  const inPlace = (words, options) =>
    project.run(process.execPath, [CLI, 'run', '--in-place', ...words], options);
  return {
    ...project,
    inPlace,
    /** Runs an ES module, in which `fs` is imported, as the tool. */
    tool(code, options) {
      project.write('tool.mjs', `import fs from 'node:fs';\n${code}`);
      return inPlace([process.execPath, 'tool.mjs'], options);
    },
  };
}
