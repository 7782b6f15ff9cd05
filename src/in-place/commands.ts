// Looks at a command before it starts: refuses a native reader, and keeps the preload in a shell script.
import { unpatched } from '../support/patch-fs.js';
import { PRELOAD_OPTION } from './environment.js';
import { describeNativeReader } from './native-readers.js';
import { print, type Session } from './session.js';

const SHELL = /(?:^|[\\/])(?:(?:ba|da|z)?sh|cmd(?:\.exe)?)$/i;
/** Strings, and all that follows the start of a here-document. */
const DATA = /"[^"]*"|'[^']*'|<<[^]*/g;
/** Matches where a script's new value for NODE_OPTIONS starts. */
const ASSIGNMENT = /(?<=(?:^|[;&|(\n])\s*(?:(?:export|env|set|\w+=\S*)\s+)*NODE_OPTIONS=)/g;

/** Returns the arguments to start `program` with. */
export function prepareArguments(program: string, args: string[], session: Session): string[] {
  const flag = SHELL.test(program) ? args.findIndex(arg => /^[-/]e?c$/i.test(arg)) : -1;
  if (flag < 0) assertNotNative(program, args, session);
  return args.map((arg, at) => (flag >= 0 && at === flag + 1 ? prepareScript(arg, session) : arg));
}

/** A rough reading, since the preload has no room for a shell parser. A tool that starts in Node is checked again then. */
export function prepareScript(script: string, session: Session): string {
  // Node puts quotes around the whole of a script for cmd.exe.
  const whole = process.platform === 'win32' ? script.replace(/^"([^]*)"$/, '$1') : script;
  const code = whole.replace(DATA, text => '_'.repeat(text.length));
  for (const command of code.split(/[;&|()\n]/)) {
    const [program = '', ...args] = command
      .split(/\s+/)
      .filter(word => !/^(?:\w+=.*|exec|)$/.test(word));
    assertNotNative(program, args, session);
  }
  const values = Array.from(code.matchAll(ASSIGNMENT), ({ index }) => index);
  if (process.platform !== 'win32') return values.reduceRight(insertPreload, script);
  if (values.length > 0 && !/%NODE_OPTIONS%|fn[.-]macro/.test(script))
    print(
      `fn-macro: ${script} replaces NODE_OPTIONS, so it does not get the arrows from \`--in-place\`. Add %NODE_OPTIONS% to the new value.`,
    );
  return script;
}

/** The shell joins the quoted text and the value that follows it into one word. */
function insertPreload(script: string, at: number): string {
  const quoted = `'${PRELOAD_OPTION.replaceAll("'", String.raw`'\''`)} '`;
  return script.slice(0, at) + quoted + script.slice(at);
}

function assertNotNative(program: string, args: string[], session: Session): void {
  const reason = describeNativeReader(program, args);
  if (reason !== undefined) refuseTool(reason, session);
}

export class RefusedTool extends Error {}

/** The command fails even if the tool swallows this error. */
export function refuseTool(reason: string, session: Session): never {
  unpatched(() => session.fail(`fn-macro: ${reason}`));
  throw new RefusedTool(`fn-macro: ${reason}`);
}
