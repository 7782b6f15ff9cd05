// This needs Node, so it is not in versions.ts, which the playground loads in a browser.
import { createRequire } from 'node:module';

export function packageVersion(): string {
  return (createRequire(import.meta.url)('fn.macro/package.json') as { version: string }).version;
}
