// Libraries that many runs never use, loaded on demand. The build writes each one to dist/libraries,
// and points the `require` below at it.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export const loadDiff = (): typeof import('fast-diff') => require('fast-diff');

export const loadHtmlParser = (): typeof import('htmlparser2') => require('htmlparser2');

export const loadIgnore = (): typeof import('ignore') => require('ignore');

export const loadJsTokens = (): typeof import('js-tokens').default => require('js-tokens');

export const loadPicomatch = (): typeof import('picomatch') => require('picomatch');

export const loadRemapping = (): typeof import('@jridgewell/remapping').default =>
  require('@jridgewell/remapping');

export const loadTinyexec = (): typeof import('tinyexec') => require('tinyexec');

export const loadYaml = (): typeof import('js-yaml') => require('js-yaml');
