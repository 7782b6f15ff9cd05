import { execFile } from 'node:child_process';
import { parse, resolve } from 'node:path';
import type { InstalledTypeScript } from '../../typescript/installed.js';
import { readProjects } from '../../typescript/projects.js';

export interface ProjectFiles {
  /** Each file, with those that it imports or references. */
  imports: Map<string, string[]>;
  /** The server follows no import that tsc does not. */
  hasAllImports: boolean;
}

const IMPORTER =
  /^\s+(?:Imported|Referenced|Type library referenced) via .* from file '(.*?)'(?: with packageId | to import |$)/;

/** Every file in a project and in those that it references, wherever it lies. */
export async function filesOfProject(
  typescript: InstalledTypeScript,
  configFile: string,
): Promise<ProjectFiles> {
  const projects = readProjects([configFile]);
  // tsc prints paths from its folder, and no link can lead to this one.
  const { root } = parse(configFile);
  const imports = new Map<string, string[]>();
  const importsOf = (file: string): string[] =>
    imports.get(file) ?? imports.set(file, []).get(file)!;

  for (const project of projects) {
    let file = '';
    for (const line of await explainFiles(typescript, project.configFile, root)) {
      const importer = IMPORTER.exec(line)?.[1];
      if (importer) importsOf(resolve(root, importer)).push(file);
      else if (/^\S/.test(line)) importsOf((file = resolve(root, line)));
    }
  }
  // For a reference, tsc reads the output and the server reads the source.
  const hasAllImports = !projects.some(each => each.isImported || each.config.contentMappers);
  return { imports, hasAllImports };
}

function explainFiles(
  { tsc: [program, ...first] }: InstalledTypeScript,
  configFile: string,
  cwd: string,
): Promise<string[]> {
  const args = [...first, '--listFilesOnly', '--explainFiles', '--locale', 'en', '-p', configFile];
  // It is over in a moment, so memory is hardly worth collecting.
  const env = { GOGC: '400', ...process.env };
  return new Promise(done => {
    // A project with errors is listed all the same.
    execFile(program, args, { cwd, env, maxBuffer: Infinity }, (_, printed) =>
      done(printed.split(/\r?\n/)),
    );
  });
}
