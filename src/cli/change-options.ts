// The options that `init` and `remove` share.
import { existsSync } from 'node:fs';
import type { ChangeOptions } from '../setup/project/changes.js';
import { UsageError } from '../support/usage-error.js';
import { parseArguments } from './arguments.js';

export function parseOptions(command: string, args: string[]): ChangeOptions {
  const { values, positionals } = parseArguments(args, {
    yes: { type: 'boolean', short: 'y' },
    'dry-run': { type: 'boolean' },
  });
  if (positionals.length > 0)
    throw new UsageError(
      `\`fn-macro ${command}\` takes no path. Run it in the folder that has your package.json.`,
    );
  if (!existsSync('package.json'))
    throw new UsageError(
      `There is no package.json here. Run \`fn-macro ${command}\` in the folder that has yours.`,
    );
  return values;
}
