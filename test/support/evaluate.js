import ts from 'typescript';

const AsyncFunction = (async () => {}).constructor;

/** Runs a module that imports nothing, and gives its default export, awaited. */
export async function evaluate(code, fileName = 'case.js') {
  const { outputText, diagnostics } = ts.transpileModule(code, {
    fileName: fileName.replace(/\.[cm]?jsx?$/, '.jsx').replace(/\.[cm]ts$/, '.ts'),
    reportDiagnostics: true,
    compilerOptions: { module: 'commonjs', target: 'es2022', jsx: 'react', jsxFactory: 'h' },
  });
  if (diagnostics.length > 0) throw new Error(`${diagnostics[0].messageText} in:\n${code}`);
  // TypeScript would make CommonJS strict.
  const source = fileName.endsWith('.cjs') ? code : outputText;
  const exports = {};
  await new AsyncFunction('exports', source)(exports);
  return exports.default;
}
