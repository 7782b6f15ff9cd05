import { resolve } from 'node:path';
import { PACKAGE_NAME } from '../core/names.js';
import { withDefault } from '../support/entry.js';
import { assertVersion } from '../support/versions.js';
import { expandOnLoad, type Build } from './esbuild-api.js';
import { createFilter } from './filter.js';
import type { Factory } from './options.js';
import { describeUnexpanded, PACKAGE_ID } from './unexpanded.js';

type Files = Record<string, { imports: { path: string }[]; entryPoint?: string }>;
type Metafile = Record<'inputs' | 'outputs', Files>;

interface WholeBuild extends Build {
  initialOptions: Build['initialOptions'] & {
    absWorkingDir?: string;
    bundle?: boolean;
    metafile?: boolean;
  };
  esbuild?: { version?: string };
  onEnd(check: (result: { metafile?: Metafile }) => object | undefined): void;
}

/**
 * The esbuild plugin.
 *
 * @example
 * import fn from 'fn.macro/esbuild';
 * await build({ entryPoints: ['src/main.js'], bundle: true, plugins: [fn()] });
 */
const plugin: Factory<{ name: string; setup(build: unknown): void }> = withDefault(options => ({
  name: PACKAGE_NAME,
  setup(build: WholeBuild): void {
    assertVersion('esbuild', build.esbuild?.version);
    const accepts = createFilter(options);
    const failure = (importer: string): object => ({
      errors: [{ text: describeUnexpanded(importer, accepts) }],
    });
    expandOnLoad(build, accepts);
    build.onResolve({ filter: PACKAGE_ID }, ({ importer }) => failure(importer));

    // That hook misses the import if nothing is bundled, or if an earlier plugin resolves it.
    const { absWorkingDir = '', bundle, plugins } = build.initialOptions;
    if (bundle && plugins?.[0]?.name === PACKAGE_NAME) return;
    build.initialOptions.metafile = true;
    build.onEnd(({ metafile }) => {
      const importer = metafile && findImporter(metafile);
      return importer ? failure(resolve(absWorkingDir, importer)) : undefined;
    });
  },
}));

function findImporter({ inputs, outputs }: Metafile): string | undefined {
  const find = (files: Files): [string, Files[string]] | undefined =>
    Object.entries(files).find(([, file]) =>
      file.imports.some(({ path }) => path === PACKAGE_NAME),
    );
  // Only the outputs tell whether the import was kept. Without bundling, the inputs list no imports.
  const [output, { entryPoint = undefined } = {}] = find(outputs) ?? [];
  return output && (find(inputs)?.[0] ?? entryPoint ?? output);
}

export { plugin as default, plugin as 'module.exports' };
