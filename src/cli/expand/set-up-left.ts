import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { entriesOf, upFrom } from '../../support/paths.js';

const CONFIGURATION =
  /(?:^|[\\/])(?:package\.json|[jt]sconfig[\w.-]*\.json|[\w.-]*\.config\.\w+|\.\w+rc(?:\.\w+)?|bunfig\.toml|deno\.jsonc?|settings\.json|preload\.\w+|build\.\w+|(?!pnpm-lock)[\w.-]+\.ya?ml)$/;

/** An entry of ours, the command, or the dependency. */
const SET_UP =
  /fn\.macro\/|\bfn-macro\b|"fn\.macro"\s*:|\bfn\.configs\.|['"]fn\/(?:valid|prefer-fn)/;

/** The lines that set the package up, in the files that were read and at the top of their packages. */
export function setUpLeft(paths: string[], files: string[]): string[] {
  const packages = paths.flatMap(
    path => upFrom(resolve(path)).find(each => existsSync(join(each, 'package.json'))) ?? [],
  );
  const atTop = [...new Set(packages)]
    .flatMap(folder => [folder, join(folder, '.vscode')])
    .flatMap(folder => entriesOf(folder).map(({ name }) => join(folder, name)));
  const candidates = new Set([...atTop, ...files].map(file => relative('', file)));

  return [...candidates]
    .filter(file => CONFIGURATION.test(file) && statSync(file, { throwIfNoEntry: false })?.isFile())
    .flatMap(file =>
      readFileSync(file, 'utf8')
        .split('\n')
        .flatMap((line, index) =>
          SET_UP.test(line) ? `  ${file}:${index + 1}: ${line.trim().slice(0, 100)}` : [],
        ),
    );
}
