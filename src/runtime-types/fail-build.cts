// The same as fail-build.ts, for `require`.
require('./stub.cjs');
require('./fn.macro was not expanded and this build would throw when it runs. Write arrows in files that a config imports. For other files add our plugin to this build or run `npx fn-macro init`');
