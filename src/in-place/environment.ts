// The variables that make a Node process load the preload.
import { fileURLToPath } from 'node:url';
import { withSlashes } from '../support/paths.js';
import { SESSION_VARIABLE, type Settings } from './session.js';

const PRELOAD = withSlashes(fileURLToPath(new URL('../in-place/preload.cjs', import.meta.url)));
export const PRELOAD_OPTION = `--require ${JSON.stringify(PRELOAD)}`;
/** Holds that option for cmd.exe, where no way to write its quotes works in every script. */
export const PRELOAD_VARIABLE = 'FN_MACRO_PRELOAD';

/** The preload goes first, so that no other preload keeps a function of `fs` from before our patch. */
export function withPreload(env: NodeJS.ProcessEnv, settings: Settings): NodeJS.ProcessEnv {
  // Node passes inherited properties on too, which a spread would drop.
  const copy: NodeJS.ProcessEnv = {};
  for (const name in env) copy[name] = env[name];
  const others = String(env.NODE_OPTIONS ?? '')
    .replaceAll(PRELOAD_OPTION, '')
    .trim();
  copy.NODE_OPTIONS = `${PRELOAD_OPTION} ${others}`.trim();
  if (process.platform === 'win32') copy[PRELOAD_VARIABLE] = PRELOAD_OPTION;
  copy[SESSION_VARIABLE] = JSON.stringify(settings);
  return copy;
}
