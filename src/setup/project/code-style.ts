// A config that is new, or had no string, shows no style of its own. It must still pass the
// project's formatter, so it follows Prettier's settings, or else a config beside it.
import { basename, join } from 'node:path';
import { ancestorPaths, isInside, tryReadDir } from '../../support/paths.js';
import { SCRIPT } from '../../transform/read/language.js';
import { listImports } from '../config/imports.js';
import type { ConfigFile } from '../config/read.js';
import { blankComments, indentUnit, quote, semicolon, trailingComma } from '../config/write.js';
import { declaredRange, readManifest } from './manifest.js';

/** What this needs of a `Project`. */
interface PackageFiles {
  folder: string;
  plan: { root: string };
  read(file: string): string;
  parse(file: string): ConfigFile | undefined;
  findConfig(stem: string, folder: string): string | undefined;
}

interface CodeStyle {
  quote: string;
  semicolon: string;
  trailingComma: string;
  indent: string;
}

/** `text` has our own style where it is new: single quotes, semicolons, trailing commas and two spaces. */
export function followCodeStyle(project: PackageFiles, text: string, before?: string): string {
  if (/['"]/.test(blankComments(before ?? ''))) return text;
  const style = readPrettierStyle(project) ?? readNeighbourStyle(project);
  if (!style) return text;
  const code = blankComments(text);
  const quoted = text.replace(/'/g, (mark, at: number) => (code[at] === mark ? style.quote : mark));
  if (before !== undefined) return quoted;
  return quoted
    .replace(/;$/gm, style.semicolon)
    .replace(/,(?=\n *[\]}])/g, style.trailingComma)
    .replace(/^(?: {2})+/gm, spaces => style.indent.repeat(spaces.length / 2));
}

function listFolders({ folder, plan }: PackageFiles): string[] {
  return ancestorPaths(folder).filter(each => isInside(plan.root, each));
}

function readPrettierStyle(project: PackageFiles): CodeStyle | undefined {
  const folders = listFolders(project);
  const manifests = folders.map(each => readManifest(join(each, 'package.json')));
  if (!manifests.some(each => declaredRange(each, 'prettier'))) return undefined;
  const settings =
    folders
      .map((each, index) => {
        const file =
          project.findConfig('.prettierrc', each) ?? project.findConfig('prettier.config', each);
        return (
          project.read(file ?? join(each, '.prettierrc')) ||
          JSON.stringify(manifests[index]?.prettier)
        );
      })
      .find(Boolean) ?? '';
  const width = Number(/tabWidth\W+(\d+)/.exec(settings)?.[1] ?? 2);
  return {
    quote: /singleQuote\W+true/.test(settings) ? "'" : '"',
    semicolon: /semi\W+false/.test(settings) ? '' : ';',
    trailingComma: /trailingComma\W+none/.test(settings) ? '' : ',',
    indent: /useTabs\W+true/.test(settings) ? '\t' : ' '.repeat(width),
  };
}

function readNeighbourStyle(project: PackageFiles): CodeStyle | undefined {
  const config = listFolders(project)
    .flatMap(folder => tryReadDir(folder).map(({ name }) => join(folder, name)))
    .filter(file => SCRIPT.test(file) && basename(file).includes('.config.'))
    .flatMap(file => project.parse(file) ?? [])
    .find(each => listImports(each).length > 0);
  return (
    config && {
      quote: quote('', config).charAt(0),
      semicolon: semicolon(config),
      trailingComma: trailingComma(config),
      indent: indentUnit(config.text),
    }
  );
}
