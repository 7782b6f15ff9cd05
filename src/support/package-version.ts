// This needs Node, so it is not in versions.ts, which the playground loads in a browser.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const MANIFEST = 'fn.macro/package.json';

export function packageVersion(): string {
  return (createRequire(import.meta.url)(MANIFEST) as { version: string }).version;
}

/** For a cache's key: the version, and a hash of the build. Two commits can share a version. */
export function buildVersion(): string {
  const manifest = createRequire(import.meta.url).resolve(MANIFEST);
  return `${packageVersion()}+${readFileSync(join(manifest, '../dist/build-id'), 'utf8')}`;
}
