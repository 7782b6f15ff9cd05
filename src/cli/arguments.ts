import { parseArgs, type ParseArgsConfig } from 'node:util';
import { UsageError } from '../support/usage-error.js';

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<O extends Options> = ReturnType<
  typeof parseArgs<{ options: O; allowPositionals: true }>
>;

export function parseArguments<const O extends Options>(
  args: string[],
  options: O,
  advice = '',
): Parsed<O> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    // Node's message goes on to advise on positional arguments, which is rarely the cause.
    const [reason] = (error as Error).message.split(/\.\s/);
    throw new UsageError(`${reason}. ${advice}See \`fn-macro ${process.argv[2]} --help\`.`);
  }
}
