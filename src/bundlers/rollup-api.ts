// The plugin that Rollup, Rolldown and Vite share.
import { codeFrame, MacroError, withoutStack } from '../core/error.js';
import { PACKAGE_NAME } from '../core/names.js';
import { assertVersion } from '../support/versions.js';
import { expand, type SourceMap } from '../transform/expand.js';
import { MENTIONS_PACKAGE, withoutQuery } from '../transform/read/language.js';
import type { Filter } from './filter.js';
import { describeUnexpanded, PACKAGE_ID } from './unexpanded.js';

export interface PluginContext {
  meta: { rollupVersion?: string };
  error(message: string): never;
  getModuleIds(): Iterable<string>;
  getModuleInfo(id: string): Record<'importedIds' | 'dynamicallyImportedIds', string[]> | null;
}

export type Result = { code: string; map: SourceMap | null } | null;

export interface Plugin {
  name: string;
  transform: object;
  resolveId: object;
  buildStart(this: PluginContext): void;
  buildEnd(this: PluginContext): void;
}

export function createPlugin<Host>(accepts: Filter, wantsMap: (context: Host) => boolean): Plugin {
  return {
    name: PACKAGE_NAME,
    buildStart(): void {
      assertVersion('rollup', this.meta.rollupVersion);
    },
    transform: {
      // Run before compilers, wherever the plugin is listed.
      order: 'pre',
      filter: { code: MENTIONS_PACKAGE },
      handler(this: Host, code: string, id: string, meta?: { moduleType?: string }): Result {
        // Rolldown turns a text module into a string only after the plugins have run.
        if (meta?.moduleType === 'text') return null;
        return accepts(id) ? expandModule(code, id, wantsMap(this)) : null;
      },
    },
    resolveId: {
      order: 'pre',
      filter: { id: PACKAGE_ID },
      // Vite's scan for dependencies reads files as they are written.
      handler(
        this: PluginContext,
        id: string,
        importer?: string,
        options?: { scan?: boolean },
      ): null {
        if (id === PACKAGE_NAME && importer && !options?.scan)
          this.error(describeUnexpanded(importer, accepts));
        return null;
      },
    },
    // An import that `external` names is never resolved.
    buildEnd(): void {
      if (!this.getModuleInfo(PACKAGE_NAME)) return;
      // Rolldown lists no importers for it.
      const importer = Array.from(this.getModuleIds()).find(id => {
        const { importedIds = [], dynamicallyImportedIds = [] } = this.getModuleInfo(id) ?? {};
        return [...importedIds, ...dynamicallyImportedIds].includes(PACKAGE_NAME);
      });
      if (importer) this.error(describeUnexpanded(importer, accepts));
    },
  };
}

function expandModule(code: string, id: string, wantsMap: boolean): Result {
  try {
    const expansion = expand(code, id);
    return expansion ? { code: expansion.code, map: wantsMap ? expansion.makeMap() : null } : null;
  } catch (error) {
    throw error instanceof MacroError ? toRollupError(error, code, withoutQuery(id)) : error;
  }
}

/** These hosts print the code frame from a field of its own. */
export function toRollupError(error: MacroError, code: string, file: string): Error {
  error.message = error.message.replace(/\n[^]*/, '');
  const loc = { ...error.loc, file };
  return Object.assign(withoutStack(error), { id: file, loc, frame: codeFrame(code, loc) });
}
