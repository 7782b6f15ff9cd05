// Looks at a command before it starts: refuses a native reader, and keeps the preload in a shell script.
import { unpatched } from '../support/patch-fs.js';
import { PRELOAD_OPTION, PRELOAD_VARIABLE } from './environment.js';
import { describeNativeReader } from './native-readers.js';
import type { Session } from './session.js';

const SHELL = /(?:^|[\\/])(?:(?:ba|da|z)?sh|cmd)(?:\.exe)?$/i;
const CMD = /cmd(?:\.exe)?$/i;
/** Strings, and all that follows the start of a here-document. */
const DATA = /"[^"]*"|'[^']*'|<<[^]*/g;
/** Matches where a script's new value for NODE_OPTIONS starts. */
const ASSIGNMENT = /(?<=(?:^|[;&|(\n])\s*(?:(?:export|env|\w+=\S*)\s+)*NODE_OPTIONS=)/g;
/** The same for cmd.exe. */
const SET = /(?<=(?:^|[&|(\n])\s*set\s+"?NODE_OPTIONS=)/gi;

/** Returns the arguments to start `program` with. */
export function prepareArguments(program: string, args: string[], session: Session): string[] {
  const flag = SHELL.test(program) ? args.findIndex(arg => /^[-/]e?c$/i.test(arg)) : -1;
  if (flag < 0) assertNotNative(program, args, session);
  return args.map((arg, at) => {
    if (flag < 0 || at !== flag + 1) return arg;
    // Node puts quotes around the whole of a script for cmd.exe.
    const quoted = CMD.test(program) ? /^"([^]*)"$/.exec(arg)?.[1] : undefined;
    return quoted === undefined
      ? prepareScript(arg, session)
      : `"${prepareScript(quoted, session)}"`;
  });
}

/** A rough reading, since the preload has no room for a shell parser. A tool that starts in Node is checked again then. */
export function prepareScript(script: string, session: Session): string {
  const code = script.replace(DATA, text => '_'.repeat(text.length));
  for (const command of code.split(/[;&|()\n]/)) {
    const [program = '', ...args] = command
      .split(/\s+/)
      .filter(word => !/^(?:\w+=.*|exec|)$/.test(word));
    assertNotNative(program, args, session);
  }
  const values = Array.from(code.matchAll(ASSIGNMENT), ({ index }) => index);
  const prepared = values.reduceRight(insertPreload, script);
  return process.platform === 'win32' ? prepared.replace(SET, `%${PRELOAD_VARIABLE}% `) : prepared;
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
