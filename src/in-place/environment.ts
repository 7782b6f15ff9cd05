// The variables that make a Node process load the preload.
import { fileURLToPath } from 'node:url';
import { withSlashes } from '../support/paths.js';
import { SESSION_VARIABLE, type Settings } from './session.js';

const PRELOAD = withSlashes(fileURLToPath(new URL('../in-place/preload.cjs', import.meta.url)));
const OPTION = `--require ${JSON.stringify(PRELOAD)}`;

/** The preload goes first, so that no other preload keeps a function of `fs` from before our patch. */
export function withPreload(env: NodeJS.ProcessEnv, settings: Settings): NodeJS.ProcessEnv {
  const others = (env.NODE_OPTIONS ?? '').replace(OPTION, '').trim();
  return {
    ...env,
    NODE_OPTIONS: `${OPTION} ${others}`.trim(),
    [SESSION_VARIABLE]: JSON.stringify(settings),
  };
}
