// Lint rules that forbid importing a development dependency. The setting that allows one also moves
// it to another group of `import/order`, so it is named and not written.
import { dirname, join, resolve } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { ancestorPaths, isInside, tryReadDir } from '../../support/paths.js';
import { SCRIPT } from '../../transform/read/language.js';
import { listImports } from '../config/imports.js';
import { ENTRY } from '../config/ours.js';
import { stringValue } from '../config/read.js';
import { findNamedConfig } from '../project/find-config.js';
import { isProductionDependency } from '../project/production.js';
import type { Project, Use } from '../project/project.js';
import { displayPath } from '../project/report.js';
import { eslint, findEslintConfig, isFlatConfig } from './eslint.js';
import type { KnownTool } from './tool.js';

interface ImportRule {
  rule: string;
  /** Finds the rule, or a preset that has it, in a config's text. */
  pattern: RegExp;
  /** What to put in `settings`, so that the rule allows these imports. */
  allow(specifiers: string[]): object;
}

const RULES: ImportRule[] = [
  {
    rule: 'import/no-extraneous-dependencies',
    pattern: /\bimport\/no-extraneous-dependencies|airbnb(?!-extended|\/javascript)/,
    allow: specifiers => ({ 'import/core-modules': specifiers }),
  },
  {
    rule: 'import-x/no-extraneous-dependencies',
    pattern: /\bimport-x\/no-extraneous-dependencies|airbnb-extended/,
    allow: specifiers => ({ 'import-x/core-modules': specifiers }),
  },
  {
    rule: 'n/no-unpublished-import',
    pattern:
      /\/no-unpublished-(?:import|require)|plugin:n(?:ode)?\/recommended|eslint-plugin-n['"]/,
    allow: () => ({ node: { allowModules: [PACKAGE_NAME] } }),
  },
];

const ALLOWS_PACKAGE = /(?:core-modules|allowModules)[^\]]*fn\.macro/;

/** It comes after the other tools, whose imports it reads. */
export const importRules: KnownTool = {
  name: 'ESLint',
  commands: [],
  detect: project => !isProductionDependency(project, PACKAGE_NAME),
  edits: [],
  setUp: reportImportRules,
};

function reportImportRules({ project, tool }: Use): void {
  const files = listEslintConfigs(project);
  const [nearest] = files;
  if (!nearest) return;
  const entries = listEntries(project);
  // Under `fn.compose`, rules see a source's expansion, which has no import.
  if (isFlatConfig(nearest) && entries.length === 0) return;
  const own = files.flatMap(file => [file, ...listLocalBases(project, file)]);
  const ownText = own.map(file => project.read(file)).join('\n');
  const text = ownText + readSharedConfigs(project);

  if (ALLOWS_PACKAGE.test(ownText)) return;

  for (const { rule, allow } of RULES.filter(({ pattern }) => pattern.test(text))) {
    // An entry point counts as a core module only if its package does too.
    const settings = JSON.stringify(allow([PACKAGE_NAME, ...entries]));
    project.report(
      'note',
      tool,
      `\`${rule}\` may report the import of ${PACKAGE_NAME}, a development dependency. To allow it, add ${settings} to \`settings\` in ${displayPath(nearest)}.`,
    );
  }
}

/** Those that a script names, then those of the package and of the folders above it. */
function listEslintConfigs(project: Project): string[] {
  const named = project.commands
    .filter(({ name }) => name === 'eslint')
    .map(
      command =>
        eslint.config && findNamedConfig({ project, tool: eslint.name, command }, eslint.config),
    );
  const found = ancestorPaths(project.folder)
    .filter(folder => isInside(project.plan.root, folder))
    .map(folder => findEslintConfig(project, folder));
  return [...named, ...found].filter(file => file !== undefined);
}

/** The files that a config imports or extends by a relative path. */
function listLocalBases(project: Project, file: string): string[] {
  return (project.parse(file)?.find('Literal') ?? [])
    .flatMap(literal => stringValue(literal) ?? [])
    .filter(value => value.startsWith('./') || value.startsWith('../'))
    .map(value => resolve(dirname(file), value));
}

/** The text of the shared configs that the package lists, where a team often keeps its rules. */
function readSharedConfigs(project: Project): string {
  const { dependencies, devDependencies } = project.manifest;
  return Object.keys({ ...dependencies, ...devDependencies })
    .filter(name => name.includes('eslint-config'))
    .flatMap(name => project.findInstalled(name) ?? [])
    .flatMap(manifest => ['', 'lib', 'dist', 'rules'].map(each => join(dirname(manifest), each)))
    .flatMap(listScriptsIn)
    .map(file => project.read(file))
    .join('\n');
}

/** The entry points that the package's configs import. */
function listEntries(project: Project): string[] {
  const planned = project.plan.changes.listPaths().filter(file => isInside(project.folder, file));
  const specifiers = [...planned, ...listScriptsIn(project.folder)]
    .filter(file => SCRIPT.test(file) && project.read(file).includes(`${PACKAGE_NAME}/`))
    .flatMap(file => project.parse(file) ?? [])
    .flatMap(listImports)
    .map(({ specifier }) => specifier);
  return [...new Set(specifiers.filter(each => ENTRY.test(each)))].sort();
}

function listScriptsIn(folder: string): string[] {
  return tryReadDir(folder)
    .map(({ name }) => join(folder, name))
    .filter(file => SCRIPT.test(file));
}
