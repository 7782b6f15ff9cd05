// Apart from versions.ts, which the Babel plugin imports and so must also load in a browser.
import { createRequire } from 'node:module';

export function packageVersion(): string {
  return (createRequire(import.meta.url)('fn.macro/package.json') as { version: string }).version;
}
