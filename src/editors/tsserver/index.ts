import type * as TS from 'typescript';
import { describeFault } from '../../virtual/diagnostics.js';
import { installLanguage } from './language.js';
import { createService } from './service.js';

/** For each project that has the plugin, what is still to do. */
const served = new WeakMap<object, () => void>();

/** The tsserver plugin, for TypeScript 5.9 and 6. It is named in tsconfig.json, never imported. */
function plugin(modules: { typescript: unknown }): object {
  const ts = modules.typescript as typeof TS;
  return {
    create(info: TS.server.PluginCreateInfo): TS.LanguageService {
      // tsserver calls this again for a project whose configuration changed.
      if (!served.has(info.project)) served.set(info.project, prepare(ts, info));
      return info.languageService;
    },
    // Other plugins read the virtual text too, so ours must wrap them all, to map their answers back.
    // This is the first hook that runs after the last of them is made.
    getExternalFiles(project: object): string[] {
      served.get(project)?.();
      served.set(project, () => {});
      return [];
    },
  };
}

function prepare(ts: typeof TS, info: TS.server.PluginCreateInfo): () => void {
  const log = (fault: unknown): void =>
    info.project.projectService.logger.info(describeFault(fault));
  const macros = installLanguage(ts, info, log);
  const project = info.project as unknown as { languageService: TS.LanguageService };
  return () => {
    project.languageService = createService(
      ts,
      project.languageService,
      info.languageServiceHost,
      macros,
      log,
    );
  };
}

export { plugin as default, plugin as 'module.exports' };
