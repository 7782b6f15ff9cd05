// Vite copies or inlines the script behind `?url` or `new URL(…)` without showing it to any plugin.
import { dirname, resolve } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { withoutQuery } from '../../transform/read/language.js';
import type { Context } from '../rollup-api.js';
import { describeAsset, importsPackage } from '../unexpanded.js';
import { textOf } from './dependencies.js';

const INLINED = /data:(?:text|application)\/javascript;base64,([\w+/=]+)/;
const FIX = 'Import its URL with `?worker&url` or its text with `?raw`';

/** A chunk has neither. */
interface Output {
  source?: string | Uint8Array;
  originalFileNames?: string[];
}

export function assetsPlugin(): { name: string; transform: object; generateBundle: object } {
  return {
    name: `${PACKAGE_NAME}:assets`,
    transform: {
      order: 'post',
      filter: { code: INLINED },
      handler(this: Context, code: string, id: string): void {
        for (const [, base64 = ''] of code.matchAll(new RegExp(INLINED, 'g'))) {
          const script = Buffer.from(base64, 'base64').toString();
          if (importsPackage(script))
            this.error(describeAsset(inlinedFile(script, withoutQuery(id)), FIX));
        }
      },
    },
    generateBundle(this: Context, _: unknown, bundle: Record<string, Output>): void {
      for (const { source, originalFileNames: [file = ''] = [] } of Object.values(bundle)) {
        if (/\.[cm]?js$/.test(file) && source && importsPackage(Buffer.from(source).toString()))
          this.error(describeAsset(file, FIX));
      }
    },
  };
}

/** A data URL has no name. The script is the module's own file, or one that the module names. */
function inlinedFile(script: string, module: string): string {
  const named = textOf(module).match(/(?<=['"`])[^'"`\n]+\.m?js(?=['"`?#])/g) ?? [];
  const files = [module, ...named.map(name => resolve(dirname(module), name))];
  return files.find(file => textOf(file) === script) ?? `A script that ${module} names`;
}
