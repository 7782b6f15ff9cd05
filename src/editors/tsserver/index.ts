import type * as TS from 'typescript';
import { formatInternalError } from '../../virtual/diagnostics.js';
import { installLanguage } from './language.js';
import { createService } from './service.js';

/** For each project that has the plugin: the function that completes its set-up. */
const pendingSetup = new WeakMap<object, () => void>();

/**
 * The tsserver plugin, for TypeScript 5 and 6. Name it in tsconfig.json. It is never imported.
 *
 * @example
 * { "compilerOptions": { "plugins": [{ "name": "fn.macro/typescript" }] } }
 */
function plugin(modules: { typescript: unknown }): object {
  const ts = modules.typescript as typeof TS;
  return {
    create(info: TS.server.PluginCreateInfo): TS.LanguageService {
      // tsserver calls this again for a project whose configuration changed.
      if (!pendingSetup.has(info.project)) pendingSetup.set(info.project, beginSetup(ts, info));
      return info.languageService;
    },
    // Other plugins also see the virtual text, so ours must wrap them all to map their results back.
    // This is the first hook that runs after the last plugin has been created.
    getExternalFiles(project: object): string[] {
      pendingSetup.get(project)?.();
      pendingSetup.set(project, () => {});
      return [];
    },
  };
}
plugin.default = plugin;

function beginSetup(ts: typeof TS, info: TS.server.PluginCreateInfo): () => void {
  const log = (error: unknown): void =>
    info.project.projectService.logger.info(formatInternalError(error));
  const macros = installLanguage(ts, info, log);
  const project = info.project as unknown as { languageService: TS.LanguageService };
  return () => {
    project.languageService = createService(ts, project.languageService, info, macros, log);
  };
}

export { plugin as default, plugin as 'module.exports' };
