import { nativeCompiler } from '../../typescript/check/native.js';
import { readProjects } from '../../typescript/check/projects.js';
import type { InstalledTypeScript } from '../../typescript/installed.js';

/** Every file in a project and in those that it references, wherever it lies. */
export function filesOfProject(typescript: InstalledTypeScript, configFile: string): string[] {
  const compiler = nativeCompiler(typescript);
  try {
    return [...readProjects(compiler, [configFile]).values()].flatMap(({ project }) =>
      project.rootFiles.length > 0
        ? project
            .createProgram({}, { files: new Map(), links: new Map(), find: () => undefined })
            .files()
        : [],
    );
  } finally {
    compiler.close();
  }
}
