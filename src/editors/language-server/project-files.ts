import { spawnSync } from 'node:child_process';
import { isAbsolute } from 'node:path';
import type { InstalledTypeScript } from '../../typescript/installed.js';
import { readProjects } from '../../typescript/projects.js';

/** Every file in a project and in those that it references, wherever it lies. */
export function filesOfProject(
  { tsc: [program, ...first] }: InstalledTypeScript,
  configFile: string,
): string[] {
  return readProjects([configFile]).flatMap(project => {
    const args = [...first, '--listFilesOnly', '-p', project.configFile];
    const { stdout } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: Infinity });
    return stdout.split(/\r?\n/).filter(isAbsolute);
  });
}
