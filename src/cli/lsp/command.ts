import { serve } from '../../editors/language-server/proxy.js';
import { UsageError } from '../../support/usage-error.js';
import { parseArguments } from '../arguments.js';

export function run(args: string[]): void {
  // Some clients add their process id. The server learns it from `initialize` as well.
  const { values } = parseArguments(args, {
    stdio: { type: 'boolean' },
    clientProcessId: { type: 'string' },
  });
  if (!values.stdio)
    throw new UsageError('The language server speaks over standard input only. Add --stdio.');
  serve();
}
