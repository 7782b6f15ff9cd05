// Astro and MDX have grammars of their own, so their calls are expanded in their compilers' output.
import { readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload, type SourceMapping } from 'node:module';
import { MacroError } from '../../core/error.js';
import { PACKAGE_NAME } from '../../core/names.js';
import { expand } from '../../transform/expand.js';
import { MENTIONS_PACKAGE, withoutQuery } from '../../transform/read/language.js';
import type { Filter } from '../filter.js';
import { toRollupError, type Result } from '../rollup-api.js';

const PAGE = /\.(?:astro|mdx)(?:\?|$)/;

interface SourceMapContext {
  getCombinedSourcemap(): SourceMapPayload;
}

export function compiledPagesPlugin<Host>(
  accepts: Filter,
  wantsMap: (context: Host) => boolean,
): { name: string; transform: object } {
  function handler(this: Host & SourceMapContext, code: string, id: string): Result {
    if (!PAGE.test(id) || /[?&]type=style\b/.test(id) || !accepts(id)) return null;
    const file = withoutQuery(id);
    try {
      const expansion = expand(code, `${file}.tsx`);
      if (!expansion) return null;
      return {
        code: expansion.code,
        map: wantsMap(this) ? { ...expansion.makeMap(), sources: [file] } : null,
      };
    } catch (error) {
      throw error instanceof MacroError
        ? mapErrorToPage(error, file, this.getCombinedSourcemap())
        : error;
    }
  }
  return {
    name: `${PACKAGE_NAME}:pages`,
    transform: { filter: { id: PAGE, code: MENTIONS_PACKAGE }, handler },
  };
}

function mapErrorToPage(
  { code, reason, loc }: MacroError,
  file: string,
  map: SourceMapPayload,
): Error {
  const entry: Partial<SourceMapping> = new SourceMap(map).findEntry(loc.line - 1, loc.column);
  const { originalLine = 0, originalColumn = 0 } = entry;
  const page = readFileSync(file, 'utf8');
  const location = { line: originalLine + 1, column: originalColumn };
  return toRollupError(new MacroError({ code, message: reason }, file, page, location), page, file);
}
