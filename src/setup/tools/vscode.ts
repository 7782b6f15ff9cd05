// The workspace extension. VS Code offers to install one that it finds in `.vscode/extensions`.
import { join, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { PACKAGE_NAME } from '../../core/names.js';
import { parseJson } from '../../support/json.js';
import { ancestorPaths, isInside } from '../../support/paths.js';
import type { Changes } from '../project/changes.js';
import { Project, type SetupPlan } from '../project/project.js';
import { displayPath, quotePath } from '../project/report.js';
import { findRepository, isGitIgnored } from '../project/repository.js';

export const EXTENSION_FILE = join('.vscode', 'extensions', 'fn-macro', 'package.json');
const PLUGIN = `${PACKAGE_NAME}/vscode/loader`;
const TOOL = 'VS Code';

/**
 * It has no code, which the user's linters would read and an upgrade would outdate. tsserver looks
 * for the plugin in each node_modules above this file. The keys are in sort-package-json's order.
 */
const MANIFEST = {
  // With the packed extension's name, this would take its place in packages that only that one reaches.
  name: 'fn-macro-workspace',
  displayName: PACKAGE_NAME,
  version: '1.0.0',
  private: true,
  description: 'Exact types for fn($.name), from the installed fn.macro',
  publisher: 'fn-macro',
  contributes: {
    typescriptServerPlugins: [{ name: PLUGIN, enableForWorkspaceTypeScriptVersions: true }],
  },
  engines: { vscode: '^1.103.0' },
};

/** One serves every package, so it goes in the folder where `init` runs, unless one above has it. */
export function addWorkspaceExtension(plan: SetupPlan): void {
  const main = new Project(plan, plan.folders[0] ?? plan.root);
  const note = (text: string): void => main.report('note', TOOL, text);
  if (process.versions.pnp)
    return note("Our extension was not added: it needs node_modules, and Plug'n'Play has none.");

  const repository = findRepository(plan.root);
  const home =
    ancestorPaths(main.folder)
      .filter(folder => isInside(repository, folder))
      .findLast(folder => main.read(join(folder, EXTENSION_FILE)).includes(PLUGIN)) ?? main.folder;
  const file = join(home, EXTENSION_FILE);
  if (!main.exists(file)) {
    plan.changes.plan(file, undefined, Buffer.from(formatManifest(main)));
  } else if (!main.read(file).includes(PLUGIN)) {
    const step = `${displayPath(file)} is another extension. Move it, and run this again.`;
    return main.report('by hand', TOOL, step);
  }
  main.report(plan.changes.has(file) ? 'changed' : 'set up', TOOL, displayPath(file));

  note('It offers our extension to everyone who opens this project. Click Install.');
  if (home !== repository)
    note(
      `It offers nothing to those who open ${displayPath(repository)} instead. Install ${PACKAGE_NAME} and run \`fn-macro init\` there too, or have them install node_modules/${PACKAGE_NAME}/vscode/fn-macro.vsix.`,
    );
  if (isGitIgnored(repository, file))
    note(
      `Git ignores the extension, so a clone will not have it. Commit it: git add --force ${quotePath(file)}`,
    );
}

/** Formatters and linters hold every package.json to the style of the project's own. */
function formatManifest(project: Project): string {
  const { publisher, contributes, ...others } = MANIFEST;
  const sorted = project.has('@antfu/eslint-config')
    ? { publisher, ...others, contributes }
    : MANIFEST;
  const model = project.read(project.manifestFile);
  const indent = /^[ \t]+(?=")/m.exec(model)?.[0] ?? '  ';
  const text = `${JSON.stringify(sorted, undefined, indent)}\n`;
  return model.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
}

export function isWorkspaceExtension(file: string): boolean {
  return file.endsWith(sep + EXTENSION_FILE);
}

/** One that the user has added to stays whole. A tool that sets every package's version may have set this one's. */
export function removeWorkspaceExtension(file: string, changes: Changes): void {
  changes.edit(file, text =>
    isDeepStrictEqual({ ...parseJson(text), version: MANIFEST.version }, MANIFEST)
      ? undefined
      : text,
  );
}
