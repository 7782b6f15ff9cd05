import { createRequire } from 'node:module';
import { join } from 'node:path';
import { UsageError } from '../support/usage-error.js';

export interface InstalledTypeScript {
  version: string;
  /** Version 7 is a native program, with a new API and no plugins. */
  isNative: boolean;
  require: NodeJS.Require;
}

/** The TypeScript that the project in `directory` has installed. */
export function findTypeScript(directory: string): InstalledTypeScript {
  const require = createRequire(join(directory, 'package.json'));
  let version: string;
  try {
    ({ version } = require('typescript/package.json') as { version: string });
  } catch {
    throw new UsageError(
      `TypeScript is not installed for ${directory}. Run \`npm install --save-dev typescript\` there.`,
    );
  }
  if (!/^(5\.9|6\.\d+|7\.[1-9]\d*)\./.test(version)) {
    throw new UsageError(`TypeScript ${version} is not supported. Install 5.9, 6.0 or 7.1.`);
  }
  return { version, isNative: version.startsWith('7.'), require };
}
