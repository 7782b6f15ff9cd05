// `run --in-place`: starts the tool in the user's own folder, on the user's terminal, with our preload.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { prepareArguments, RefusedTool } from '../../in-place/commands.js';
import { withPreload } from '../../in-place/environment.js';
import { Session } from '../../in-place/session.js';
import { mentionsPackage, statIfFile } from '../../in-place/sources.js';
import { mirrorsHome } from '../../mirror/directory.js';
import { isInside, resolveRealPath } from '../../support/paths.js';
import { exitLike, parseCommand, spawnTool, waitForExit, type Exit } from './tool.js';

export async function run([, ...args]: string[]): Promise<void> {
  const words = parseCommand(args, '--in-place nest start');
  const [command] = words;
  const cwd = resolveRealPath(process.cwd());
  if (isInside(mirrorsHome(), cwd))
    console.error(
      `fn-macro: ${command} runs in a copy of your project after all, since a plain \`fn-macro run\` started this command. Take that one away.`,
    );

  // Below another `run --in-place`, its tool may have read what ours is about to write.
  const outer = Session.inherit();
  const session = outer?.isIntact ? outer : startSession(cwd);
  let exit: Exit;
  try {
    exit = await runTool(words, session);
    if (session !== outer) await rescueLostCalls(session);
    if (exit.code === 0) exit = confirmSuccess(command, session);
  } catch (error) {
    if (!(error instanceof RefusedTool)) throw error;
    exit = { code: 2, signal: null };
  } finally {
    if (session !== outer)
      rmSync(session.settings.folder, { recursive: true, force: true, maxRetries: 3 });
  }
  return exitLike(exit);
}

function startSession(cwd: string): Session {
  const folder = mkdtempSync(join(tmpdir(), 'fn-macro-in-place-'));
  const session = new Session({ folder, cwd, execArgv: findPnpOptions() });
  session.start();
  return session;
}

async function runTool([command = '', ...args]: string[], session: Session): Promise<Exit> {
  await leaveDebuggerToTool();
  const child = spawnTool([command, ...prepareArguments(command, args, session)], {
    cwd: process.cwd(),
    env: withPreload(process.env, session.settings),
    stdio: 'inherit',
  });
  return waitForExit(child, command);
}

/** A program that is not Node, such as `mv`, can put an expansion in a source's place past our guard. */
async function rescueLostCalls(session: Session): Promise<void> {
  for (const { path, copy } of session.listServed()) {
    const text = statIfFile(path) && readFileSync(path);
    if (!text || mentionsPackage(text)) continue;
    const { hasExpandedCalls } = await import('../../in-place/tasks.js');
    if (!hasExpandedCalls(readFileSync(copy), text, path)) continue;
    const { TrashBatch } = await import('../../mirror/deliver/trash.js');
    session.fail(
      `fn-macro: ${relative('.', path)} now has arrows in place of its calls. If you did not mean that, copy it back from ${new TrashBatch().keepReplaced(path, copy)}`,
    );
  }
}

/** A tool may ignore a syntax error, or of a child that failed. */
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
