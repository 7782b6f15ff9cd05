import { createRequire } from 'node:module';
import { hasCode } from './errors.js';
import { UsageError } from './usage-error.js';

const NOT_FOUND = ['MODULE_NOT_FOUND', 'ERR_MODULE_NOT_FOUND', 'ERR_PACKAGE_PATH_NOT_EXPORTED'];

/** What `require(name)` would load in the file `from`, or `undefined` if there is no such module. */
export function tryResolve(name: string, from: string): string | undefined {
  try {
    return createRequire(from).resolve(name);
  } catch (error) {
    if (hasCode(error, ...NOT_FOUND)) return undefined;
    // Node's message names the package.json or the name that is at fault.
    const reason = (error as Error).message.replace(/\.$/, '');
    throw new UsageError(`Node cannot look for "${name}": ${reason}. Fix that, and try again.`);
  }
}
