import type * as TS from 'typescript';
import { createService } from './service.js';

/** The tsserver plugin, for TypeScript 5.9 and 6. It is named in tsconfig.json, never imported. */
function plugin(modules: { typescript: unknown }): object {
  const ts = modules.typescript as typeof TS;
  // tsserver calls `create` again for a project whose configuration changed, with the same service.
  return {
    create: (info: TS.server.PluginCreateInfo): TS.LanguageService => {
      if (served.has(info.project)) return info.languageService;
      served.add(info.project);
      return createService(ts, info);
    },
  };
}

const served = new WeakSet<object>();

export { plugin as default, plugin as 'module.exports' };
