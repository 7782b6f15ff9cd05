#!/usr/bin/env node
// VS Code's TypeScript 7 extension starts `tsc --lsp --stdio` in the folder that js/ts.tsdk.path names.
if (!process.argv.includes('--lsp')) {
  console.error(
    'fn-macro: This tsc only starts the language server. To check types, run `fn-macro check`.',
  );
  process.exit(2);
}
// Its other flags, such as --pprofDir, are for profiling the native server.
process.argv.splice(2, Infinity, 'lsp', '--stdio');
await import('../dist/cli/main.js');
