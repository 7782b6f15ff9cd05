import './index.cjs';

export * from './no-globals.js';
// eslint-plugin-import allows `fn` as the default's name only if both are re-exported by name.
export { default, fn } from './no-globals.js';
