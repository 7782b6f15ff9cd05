import './index.cjs';

export * from './no-globals.js';
export { default } from './no-globals.js';
