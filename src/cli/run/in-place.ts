// `run --in-place`: starts the tool in the user's own folder, on the user's terminal, with our preload.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { withPreload } from '../../in-place/environment.js';
import { describeNativeReader } from '../../in-place/native-readers.js';
import { Session } from '../../in-place/session.js';
import { mirrorsHome } from '../../mirror/directory.js';
import { isInside } from '../../support/paths.js';
import { UsageError } from '../../support/usage-error.js';
import { exitLike, parseCommand, spawnTool, waitForExit, type Exit } from './tool.js';

export async function run([, ...args]: string[]): Promise<void> {
  const words = parseCommand(args, '--in-place nest start');
  const [command] = words;
  const reason = describeNativeReader(command, words.slice(1));
  if (reason !== undefined) throw new UsageError(reason);
  if (isInside(mirrorsHome(), process.cwd()))
    console.error(
      `fn-macro: ${command} runs in a copy of your project after all, since a plain \`fn-macro run\` started this command. Take that one away.`,
    );

  const folder = mkdtempSync(join(tmpdir(), 'fn-macro-in-place-'));
  const session = new Session({ folder, cwd: process.cwd(), execArgv: findPnpOptions() });
  let exit: Exit;
  try {
    session.start();
    await leaveDebuggerToTool();
    const env = withPreload(process.env, session.settings);
    const child = spawnTool(words, { cwd: process.cwd(), env, stdio: 'inherit' });
    exit = await waitForExit(child, command);
    if (exit.code === 0) exit = confirmSuccess(command, session);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
  return exitLike(exit);
}

/** A tool may take no notice of a syntax error, or of a child that failed. */
function confirmSuccess(command: string, session: Session): Exit {
  if (!session.hasNodeStarted)
    console.error(
      `fn-macro: ${command} started no Node process, so it was given no arrows. If it reads files with calls, use plain \`fn-macro run\`.`,
    );
  const failures = session.listFailures();
  if (failures.length > 0) {
    const headlines = failures.map(message => message.split('\n', 1)[0]);
    console.error(['fn-macro: The run failed, because of these errors:', ...headlines].join('\n'));
  }
  return { code: failures.length > 0 ? 1 : 0, signal: null };
}

/** With `--inspect` in NODE_OPTIONS, this process has taken the port that was meant for the tool. */
async function leaveDebuggerToTool(): Promise<void> {
  if (process.env.NODE_OPTIONS?.includes('--inspect')) (await import('node:inspector')).close();
}

function findPnpOptions(): string[] {
  if (!process.versions.pnp) return [];
  const api = createRequire(import.meta.url).resolve('pnpapi');
  const loader = join(dirname(api), '.pnp.loader.mjs');
  const loaders = existsSync(loader) ? ['--experimental-loader', pathToFileURL(loader).href] : [];
  return ['--require', api, ...loaders];
}
