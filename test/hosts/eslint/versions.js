import { Linter as Linter10 } from 'eslint';
import { Linter as Linter9 } from 'eslint-9';
import fn from 'fn.macro/eslint';
import ts from 'typescript-eslint';

export const IMPORT = "import fn from 'fn.macro';\n";

/** Each ESLint's linter, and the package that holds it. */
export const VERSIONS = { 9: [Linter9, 'eslint-9'], 10: [Linter10, 'eslint'] };

export const PARSERS = ['espree', 'typescript-eslint'];

/** Gives the recommended configuration with more rules. */
export function configsWith(parser) {
  const languageOptions = {
    parserOptions: { ecmaFeatures: { jsx: true } },
    ...(parser !== 'espree' && { parser: ts.parser }),
  };
  return rules => [{ files: ['**/*.*'], languageOptions, rules }, fn.configs.recommended];
}

/** The packages of every ESLint that the processor is run in, from the oldest that we claim. */
export const RELEASES = ['eslint-9.0', 'eslint-9.10', 'eslint-9', 'eslint'];
