// What `module` in package.json names, for tools that ignore `exports`. A bundler stops at the last
// line, as in fail-build.ts. It has no exports, so eslint-plugin-import leaves it unread. That
// plugin would object to `fn` as the default's name, and cannot parse fail-build.ts as ES2018.
import './stub.js';
// @ts-expect-error: the file must not exist.
import './fn.macro was not expanded and this build would throw when it runs. Write arrows in files that a config imports. For other files add our plugin to this build or run `npx fn-macro init`';
