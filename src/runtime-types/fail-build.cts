// The same as fail-build.ts, for `require`.
require('./stub.cjs');
require('./fn.macro was not expanded and this build would throw when it runs. Run `npx fn-macro init`');
