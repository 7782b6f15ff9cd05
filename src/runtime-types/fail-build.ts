// What a production bundler reaches. It cannot resolve the last import, so it stops and prints that
// name. A runtime never gets that far, since the stub throws first.
export * from './stub.js';
export { default } from './stub.js';

// @ts-expect-error: the file must not exist.
import('./fn.macro was not expanded, so this build would throw when it runs. Run `npx fn-macro init`');
