import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { projectsIn } from '../support/project.js';

export const HERE = fileURLToPath(new URL('.', import.meta.url));

/** A project that sees the packed package and every host. */
export const createProject = projectsIn(join(HERE, '.tmp'));

export const installed = path => join(HERE, 'node_modules', path);

/** The packages that hold each supported TypeScript. */
export const TYPESCRIPTS = { 5.9: 'typescript-5', '6.0': 'typescript', 7.1: 'typescript-7' };
