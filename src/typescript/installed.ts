import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { tryResolve } from '../support/resolve.js';
import { UsageError } from '../support/usage-error.js';
import { checkVersion, isOlder } from '../support/versions.js';

export interface InstalledTypeScript {
  version: string;
  /** Version 7 is a native program, with no plugins. */
  isNative: boolean;
  /** The program and the first arguments that start its tsc. */
  tsc: [string, ...string[]];
}

/** The TypeScript that the project in `directory` has installed. */
export function findTypeScript(directory: string): InstalledTypeScript {
  const manifest = findPackage('typescript', directory);
  if (!manifest) {
    throw new UsageError(
      `TypeScript is not installed for ${directory}. Run \`npm install --save-dev typescript\` there.`,
    );
  }
  const { version } = createRequire(manifest)(manifest) as { version: string };
  const tooOld = checkVersion('check', version);
  if (tooOld) throw new UsageError(tooOld);

  const isNative = !isOlder(version, '7');
  const program = isNative ? nativeProgram(dirname(manifest)) : undefined;
  const tsc: InstalledTypeScript['tsc'] = program
    ? [program]
    : [process.execPath, join(manifest, '../bin/tsc')];
  return { version, isNative, tsc };
}

/** The package.json of a package that `directory` can import. */
export function findPackage(name: string, directory: string): string | undefined {
  return tryResolve(`${name}/package.json`, join(directory, 'package.json'));
}

/** The native compiler that `bin/tsc` would start. Running it directly saves starting Node. */
export function nativeProgram(typescript: string): string | undefined {
  const manifest = findPackage(
    `@typescript/typescript-${process.platform}-${process.arch}`,
    typescript,
  );
  const program =
    manifest && join(manifest, process.platform === 'win32' ? '../lib/tsc.exe' : '../lib/tsc');
  return program && !process.versions.pnp && existsSync(program) ? program : undefined;
}
