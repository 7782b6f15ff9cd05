import { parseArgs, type ParseArgsConfig } from 'node:util';
import { hasCode } from '../support/errors.js';
import { UsageError } from '../support/usage-error.js';

type Flags = NonNullable<ParseArgsConfig['options']>;
type ParsedArguments<O extends Flags> = ReturnType<
  typeof parseArgs<{ options: O; allowPositionals: true }>
>;

export function parseArguments<const O extends Flags>(
  args: string[],
  options: O,
  advice = '',
): ParsedArguments<O> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    if (!hasCode(error, 'ERR_PARSE_ARGS_UNKNOWN_OPTION', 'ERR_PARSE_ARGS_INVALID_OPTION_VALUE'))
      throw error;
    // Node's message goes on to advise on positional arguments, which is rarely the cause.
    const [reason] = (error as Error).message.split(/\.\s/);
    throw new UsageError(`${reason}. ${advice}See \`fn-macro ${process.argv[2]} --help\`.`);
  }
}
