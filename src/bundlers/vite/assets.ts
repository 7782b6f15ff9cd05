// Vite copies or inlines the script behind `?url` or `new URL(…)` without showing it to any plugin.
import { dirname, resolve } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { withoutQuery } from '../../transform/read/language.js';
import type { PluginContext } from '../rollup-api.js';
import { describeAsset, importsPackage } from '../unexpanded.js';
import { readTextOrEmpty } from './dependencies.js';

const INLINED = /data:(?:text|application)\/javascript;base64,([\w+/=]+)/;
const FIX = 'Import its URL with `?worker&url` or its text with `?raw`';

/** Only an asset has a `source`. Its original name is known from Vite 5.4. */
interface OutputFile {
  fileName: string;
  source?: string | Uint8Array;
  originalFileNames?: string[];
}

export function assetsPlugin(): { name: string; transform: object; generateBundle: object } {
  return {
    name: `${PACKAGE_NAME}:assets`,
    transform: {
      order: 'post',
      filter: { code: INLINED },
      handler(this: PluginContext, code: string, id: string): void {
        for (const [, base64 = ''] of code.matchAll(new RegExp(INLINED, 'g'))) {
          const script = Buffer.from(base64, 'base64').toString();
          if (importsPackage(script))
            this.error(describeAsset(findInlinedFile(script, withoutQuery(id)), FIX));
        }
      },
    },
    generateBundle(this: PluginContext, _: unknown, bundle: Record<string, OutputFile>): void {
      for (const { source, fileName, originalFileNames: [file = fileName] = [] } of Object.values(
        bundle,
      )) {
        if (/\.[cm]?js$/.test(file) && source && importsPackage(Buffer.from(source).toString()))
          this.error(describeAsset(file, FIX));
      }
    },
  };
}

/** A data URL has no name. The script is the module's own file, or one that the module names. */
function findInlinedFile(script: string, module: string): string {
  const named = readTextOrEmpty(module).match(/(?<=['"`])[^'"`\n]+\.m?js(?=['"`?#])/g) ?? [];
  const files = [module, ...named.map(name => resolve(dirname(module), name))];
  return files.find(file => readTextOrEmpty(file) === script) ?? `A script that ${module} names`;
}
