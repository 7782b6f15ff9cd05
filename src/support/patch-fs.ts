// Patches Node's `fs` for the Node hook and for `run --in-place`, and lets our own code read past the patches.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { resolveRealPath } from './paths.js';

export type Content = string | Buffer;

/** How a patch changes one call. */
export interface CallChange {
  args?: unknown[];
  mapResult?(result: unknown): unknown;
}

/** It gets the arguments without the callback. If it throws, the call fails as if `fs` had. */
export type Patch = (args: unknown[]) => CallChange | undefined;

type Method = (...args: unknown[]) => unknown;
type CallingStyle = (original: Method, args: unknown[], patch: Patch) => unknown;

interface State {
  /** Which patches apply: all, none, or those of the one function of `fs` that is running. */
  active: 'all' | 'none' | (string & {});
}

/** On the global object, because the preload of `run --in-place` has its own copy of this module. */
const STATE = Symbol.for('fn.macro.patches');
const state = ((globalThis as { [STATE]?: State })[STATE] ??= { active: 'all' });

function withActive<Result>(active: State['active'], work: () => Result): Result {
  const before = state.active;
  state.active = active;
  try {
    return work();
  } finally {
    state.active = before;
  }
}

/** Runs synchronous work with every patch off, so that it sees the files as they are written. */
export function unpatched<Result>(work: () => Result): Result {
  return withActive('none', work);
}

/** The same for the rest of this thread's life. */
export function switchPatchesOff(): void {
  state.active = 'none';
}

export function arePatchesOff(): boolean {
  return state.active === 'none';
}

/** The user's own text of a file, even while reads give its expansion. */
export function readAsWritten(path: string): string {
  return unpatched(() => fs.readFileSync(path, 'utf8'));
}

function finish(change: CallChange | undefined, result: unknown): unknown {
  return unpatched(() => (change?.mapResult ? change.mapResult(result) : result));
}

const callSync: CallingStyle = (original, args, patch) => {
  const change = unpatched(() => patch(args));
  return finish(change, original(...(change?.args ?? args)));
};

const callWithPromise: CallingStyle = async (original, args, patch) => {
  const change = unpatched(() => patch(args));
  return finish(change, await original(...(change?.args ?? args)));
};

const callWithCallback: CallingStyle = (original, allArgs, patch) => {
  const [args, callback] = [allArgs.slice(0, -1), allArgs.at(-1)];
  if (typeof callback !== 'function') return original(...allArgs);
  let change: CallChange | undefined;
  try {
    change = unpatched(() => patch(args));
  } catch (error) {
    return process.nextTick(callback, error);
  }
  const done = (error: unknown, result: unknown): unknown => {
    if (error) return callback(error);
    try {
      result = finish(change, result);
    } catch (failure) {
      return callback(failure);
    }
    return callback(error, result);
  };
  return original(...(change?.args ?? args), change?.mapResult ? done : callback);
};

/** Patches `fs.name`, `fs.nameSync` and `fs.promises.name`. Returns the function that undoes it. */
export function patchFs(patches: Record<string, Patch>): () => void {
  let isActive = true;

  function wrap(owner: object, name: string, form: CallingStyle, patch: Patch): () => void {
    const methods = owner as Record<string, Method | undefined>;
    const original = methods[name];
    if (!original) return () => {};
    // One function of `fs` may call another, as `readFileSync` calls `openSync`. That is no new call.
    // An earlier patch of this same function must still run.
    const callOriginal: Method = (...args) => withActive(name, () => original(...args));
    // A proxy keeps the function's name and properties.
    const patched = new Proxy(original, {
      apply: (_, __, args: unknown[]) =>
        isActive && (state.active === 'all' || state.active === name)
          ? form(callOriginal, args, patch)
          : original(...args),
    });
    methods[name] = patched;
    return () => {
      // Another tool may have wrapped ours meanwhile.
      if (methods[name] === patched) methods[name] = original;
    };
  }

  const restorers = Object.entries(patches).flatMap(([name, patch]) => [
    wrap(fs, `${name}Sync`, callSync, patch),
    // This one alone has no callback.
    wrap(fs, name, name === 'openAsBlob' ? callWithPromise : callWithCallback, patch),
    wrap(fs.promises, name, callWithPromise, patch),
  ]);
  syncBuiltinESMExports();
  return () => {
    isActive = false;
    for (const restore of restorers) restore();
    syncBuiltinESMExports();
  };
}

/** Passes what `readFile` gives for each path that `accepts` picks through `expand`. */
export function patchReads(
  accepts: (path: string) => boolean,
  expand: (content: Content, path: string, encoding: BufferEncoding | undefined) => Content,
): () => void {
  return patchFs({
    readFile([file, options]) {
      const path = toPath(file);
      if (path === undefined || !accepts(path)) return undefined;
      return {
        mapResult: content => expand(content as Content, path, toOptions(options).encoding),
      };
    },
  });
}

/** The absolute path that an argument of `fs` names. A file descriptor has none. */
export function toPath(file: unknown): string | undefined {
  if (typeof file === 'string') return toAbsolute(file);
  if (ArrayBuffer.isView(file)) return toAbsolute(toBuffer(file).toString());
  const url = file as Partial<URL> | null | undefined;
  return url?.protocol === 'file:' && url.href ? fileURLToPath(url.href) : undefined;
}

/** `link/..` is the folder above the link's target, which `resolve` alone cannot know. */
function toAbsolute(path: string): string {
  const up = path.lastIndexOf('/../');
  if (up < 0 || process.platform === 'win32') return resolve(path);
  return resolve(resolveRealPath(path.slice(0, up + 3)), `.${path.slice(up + 3)}`);
}

export function toBuffer(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

interface FsOptions {
  encoding?: BufferEncoding;
  flag?: string | number;
  recursive?: boolean;
  force?: boolean;
}

/** A string in place of the options is the encoding. */
export function toOptions(options: unknown): FsOptions {
  return typeof options === 'string' ? { encoding: options as BufferEncoding } : (options ?? {});
}
