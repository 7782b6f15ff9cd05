// What a production bundler reaches. It cannot resolve the last import, so it stops and prints that
// name. A runtime never gets that far, since the stub throws first.
export * from './stub.js';
export { default } from './stub.js';

// The name has no comma, or Vite 5 would take it for a data URL.
// @ts-expect-error: the file must not exist.
import('./fn.macro was not expanded and this build would throw when it runs. Write arrows in files that a config imports. For other files add our plugin to this build or run `npx fn-macro init`');
