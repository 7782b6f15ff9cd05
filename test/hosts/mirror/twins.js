import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createTypedProject } from '../support.js';

/** In a file, `§` is the import, and `«body»` a call or its arrow. */
const SPELLINGS = [
  text => text.replace('§', "import fn from 'fn.macro';").replace(/«(.*?)»/g, 'fn($1)'),
  // Svelte keeps the name `$` for itself.
  (text, name) =>
    text
      .replace('§', '')
      .replace(/«(.*?)»/g, (_, body) =>
        `$ => ${body}`.replaceAll('$', name.endsWith('.svelte') ? '_$' : '$$'),
      ),
];

/** A project with calls, and its twin with arrows. */
export function createTwins(files, version = '6.0') {
  return SPELLINGS.map(spell => {
    const spelled = Object.entries(files).map(([name, text]) => [
      name,
      typeof text === 'string' ? spell(text, name) : text,
    ]);
    return createTypedProject(version, Object.fromEntries(spelled));
  });
}

/** Each file below a folder with its text, in which the project's own place is left out. */
export function filesIn(project, folder) {
  const names = readdirSync(project.path(folder), { recursive: true }).map(name =>
    join(folder, name),
  );
  return Object.fromEntries(
    names
      .filter(name => statSync(project.path(name)).isFile() && !name.endsWith('.tsbuildinfo'))
      .map(name => [name, project.read(name).replaceAll(project.dir, '')]),
  );
}
