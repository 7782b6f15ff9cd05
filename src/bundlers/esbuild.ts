import { PACKAGE_NAME } from '../core/names.js';
import { expandOnLoad, type Build } from './esbuild-api.js';
import { createFilter } from './filter.js';
import { withDefault, type Factory } from './options.js';
import { describeUnexpanded, PACKAGE_ID } from './unexpanded.js';

const plugin: Factory<{ name: string; setup(build: unknown): void }> = withDefault(options => ({
  name: PACKAGE_NAME,
  setup(build: Build): void {
    const accepts = createFilter(options);
    expandOnLoad(build, accepts);
    build.onResolve({ filter: PACKAGE_ID }, ({ importer }) => ({
      errors: [{ text: describeUnexpanded(importer, accepts) }],
    }));
  },
}));

export { plugin as default, plugin as 'module.exports' };
