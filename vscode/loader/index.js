const { dirname, isAbsolute } = require('node:path');

const PLUGIN = 'fn.macro/typescript';

/** A tsserver plugin that hands each project to the fn.macro that the project has installed. */
module.exports = function loader(modules) {
  const { LanguageServiceMode, server } = modules.typescript;
  let info;
  let plugin;
  let isSettled = false;

  /** The project's own plugin, the first time that it is there to be found. */
  function load() {
    if (isSettled) return undefined;
    const { project, serverHost } = info;
    // A project with no tsconfig has the workspace's folder, which may lie above its packages.
    const loose = project.projectKind === server.ProjectKind.Inferred ? project.getRootFiles() : [];
    for (const folder of new Set([
      project.getCurrentDirectory(),
      ...loose.filter(isAbsolute).map(dirname),
    ])) {
      // Node's own search would also follow the NODE_PATH that VS Code sets, to another project's copy.
      const { module: factory, error } = serverHost.require(folder, PLUGIN);
      if (error?.message.startsWith('Could not resolve JS module')) continue;
      // tsserver logs a failure to load, which need not be repeated at each keystroke.
      isSettled = true;
      if (error) throw error;
      return factory(modules);
    }
    return undefined;
  }

  /** The project's files were read as written, so they must be read again. */
  function startLate(late) {
    const { project, languageService } = info;
    if (plugin || project.isClosed()) return;
    try {
      languageService.cleanupSemanticCache();
      project.cleanupProgram();
      project.markAsDirty();
      late.create(info);
      late.getExternalFiles(project);
      plugin = late;
      project.refreshDiagnostics();
    } catch (error) {
      // Nothing above us would catch it, and tsserver would end.
      project.log(`fn.macro: ${error.stack}`);
    }
  }

  return {
    create(given) {
      info = given;
      const { projectService, plugins } = info.project;
      // VS Code's second server reads syntax alone. And a tsconfig may have loaded another copy.
      isSettled =
        projectService.serverMode !== LanguageServiceMode.Semantic ||
        plugins.some(({ name }) => name === PLUGIN);
      plugin = load();
      return plugin ? plugin.create(info) : info.languageService;
    },
    // This runs whenever the project's files change, as they do when the package is installed.
    getExternalFiles(project, ...rest) {
      const late = load();
      // tsserver is still using the program that has to go.
      if (late) setImmediate(startLate, late);
      return plugin?.getExternalFiles(project, ...rest) ?? [];
    },
  };
};
